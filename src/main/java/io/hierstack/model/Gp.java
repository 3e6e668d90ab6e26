package io.hierstack.model;

import io.hierstack.common.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** A Gaussian process with a squared-exponential kernel: {@code gp(x, ...)}. */
public final class Gp implements Term {
  /** How the process is computed. */
  public enum Form {
    /** Exact when the distinct inputs are few, else approximate. */
    AUTO,
    /** On the distinct inputs; the cost is cubic in their number. */
    EXACT,
    /** In a Hilbert-space basis (Riutort-Mayol et al. 2023); the cost is linear in the rows. */
    HILBERT
  }

  private final Arguments arguments;
  private final Form form;
  private final int basis;
  private final double margin;

  /** A basis or margin of zero stands for the default. */
  Gp(Arguments arguments, Form form, int basis, double margin) {
    this.arguments = arguments;
    this.form = form;
    this.basis = basis;
    this.margin = margin;
    if (form == Form.EXACT && margin > 0) {
      throw new InputException("An exact gp() has no margin. Remove margin= or basis=exact.");
    }
  }

  public Gp exact() {
    return new Gp(arguments, Form.EXACT, 0, margin);
  }

  public Gp hilbert() {
    return new Gp(arguments, Form.HILBERT, basis, margin);
  }

  /** The approximation, with this many basis functions for each input. */
  public Gp basis(int functions) {
    if (functions < 2) {
      throw new InputException("basis must be at least 2, but is " + functions + ".");
    }
    return new Gp(arguments, Form.HILBERT, functions, margin);
  }

  public OptionalInt basis() {
    return basis == 0 ? OptionalInt.empty() : OptionalInt.of(basis);
  }

  /** How far the approximation reaches past the training inputs, in their standard deviations. */
  public Gp margin(double standardDeviations) {
    return new Gp(arguments, form, basis, Syntax.positive("margin", standardDeviations));
  }

  public OptionalDouble margin() {
    return margin == 0 ? OptionalDouble.empty() : OptionalDouble.of(margin);
  }

  public Form form() {
    return form;
  }

  @Override
  public List<Input> inputs() {
    return arguments.inputs();
  }

  /** Takes these columns, or all if none is named, as their ranks among the training rows. */
  public Gp ranked(String... columns) {
    return new Gp(arguments.ranking(columns), form, basis, margin);
  }

  @Override
  public boolean isRanked(Input input) {
    return arguments.ranked().contains(input);
  }

  @Override
  public Kind kind() {
    return Kind.GP;
  }

  @Override
  public List<String> columns() {
    return arguments.columns();
  }

  @Override
  public String toString() {
    List<String> options = new ArrayList<>();
    if (basis > 0) {
      options.add("basis=" + basis);
    } else if (form != Form.AUTO) {
      options.add(form == Form.EXACT ? "basis=exact" : "basis=hilbert");
    }
    margin().ifPresent(value -> options.add("margin=" + Syntax.number(value)));
    return Syntax.call("gp", arguments.written(), options);
  }
}
