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

  /** The amplitude is half-normal(0, scale), and the length scale inverse-gamma(a, b). */
  record Hyperprior(double scale, double a, double b) {
    static final Hyperprior DEFAULT = new Hyperprior(1, 4, 1);
  }

  private final Arguments arguments;
  private final Form form;
  private final int basis;
  private final double margin;
  private final Hyperprior prior;

  /** A basis or margin of zero stands for the default. */
  Gp(Arguments arguments, Form form, int basis, double margin, Hyperprior prior) {
    this.prior = prior;
    this.arguments = arguments;
    this.form = form;
    this.basis = basis;
    this.margin = margin;
    if (form == Form.EXACT && margin > 0) {
      throw new InputException("An exact gp() has no margin. Remove margin= or basis=exact.");
    }
  }

  /** A copy that is computed exactly, which suits few distinct inputs. */
  public Gp exact() {
    return new Gp(arguments, Form.EXACT, 0, margin, prior);
  }

  /** A copy that is approximated by sine waves, which suits many distinct inputs. */
  public Gp hilbert() {
    return new Gp(arguments, Form.HILBERT, basis, margin, prior);
  }

  /** The approximation, with this many basis functions for each input. */
  public Gp basis(int functions) {
    if (functions < 2) {
      throw new InputException("basis must be at least 2, but is " + functions + ".");
    }
    return new Gp(arguments, Form.HILBERT, functions, margin, prior);
  }

  /** The size of the approximation's basis, if one was chosen. */
  public OptionalInt basis() {
    return basis == 0 ? OptionalInt.empty() : OptionalInt.of(basis);
  }

  /** How far the approximation reaches past the training inputs, in their standard deviations. */
  public Gp margin(double standardDeviations) {
    return new Gp(arguments, form, basis, Syntax.positive("margin", standardDeviations), prior);
  }

  /** How far the approximation reaches beyond the training inputs, if that was chosen. */
  public OptionalDouble margin() {
    return margin == 0 ? OptionalDouble.empty() : OptionalDouble.of(margin);
  }

  /** Sets the scale of the amplitude's half-normal prior, which is 1 by default. */
  public Gp scale(double scale) {
    return new Gp(
        arguments,
        form,
        basis,
        margin,
        new Hyperprior(Syntax.positive("scale", scale), prior.a, prior.b));
  }

  /** The scale of the amplitude's prior. */
  public double scale() {
    return prior.scale;
  }

  /** Gives the length scale the prior inverse-gamma(a, b), in place of inverse-gamma(4, 1). */
  public Gp lengthPrior(double a, double b) {
    return new Gp(
        arguments,
        form,
        basis,
        margin,
        new Hyperprior(
            prior.scale, Syntax.positive("length_a", a), Syntax.positive("length_b", b)));
  }

  /** The shape of the length scale's inverse-gamma prior. */
  public double lengthA() {
    return prior.a;
  }

  /** The scale of the length scale's inverse-gamma prior. */
  public double lengthB() {
    return prior.b;
  }

  /** Whether the process is exact, approximate, or left to the fit to choose. */
  public Form form() {
    return form;
  }

  @Override
  public List<Input> inputs() {
    return arguments.inputs();
  }

  /** Takes these columns, or all if none is named, as their ranks among the training rows. */
  public Gp ranked(String... columns) {
    return new Gp(arguments.ranking(columns), form, basis, margin, prior);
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
    if (prior.scale != Hyperprior.DEFAULT.scale) {
      options.add("scale=" + Syntax.number(prior.scale));
    }
    if (prior.a != Hyperprior.DEFAULT.a || prior.b != Hyperprior.DEFAULT.b) {
      options.add("length_a=" + Syntax.number(prior.a) + ", length_b=" + Syntax.number(prior.b));
    }
    return Syntax.call("gp", arguments.written(), options);
  }
}
