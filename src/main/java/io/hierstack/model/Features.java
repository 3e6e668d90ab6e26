package io.hierstack.model;

import java.util.ArrayList;
import java.util.List;

/** Slopes on continuous inputs: {@code linear(x, ...)} or {@code relu(x, ...)}. */
public final class Features extends ScaledTerm<Features> {
  private final Arguments arguments;
  private final boolean relu;
  private final boolean standardised;

  Features(Arguments arguments, boolean relu, boolean standardised, CoefficientPrior options) {
    super(options);
    this.standardised = standardised;
    this.relu = relu;
    this.arguments = arguments;
  }

  @Override
  public List<Input> inputs() {
    return arguments.inputs();
  }

  /** Takes these columns, or all if none is named, as their ranks among the training rows. */
  public Features ranked(String... columns) {
    return new Features(arguments.ranking(columns), relu, standardised, options);
  }

  @Override
  public boolean isRanked(Input input) {
    return arguments.ranked().contains(input);
  }

  /** Leaves the features in their inputs' units, neither centred nor divided by their sd. */
  public Features unstandardised() {
    return new Features(arguments, relu, false, options);
  }

  /** Whether each feature is centred and divided by its sd in training. */
  public boolean isStandardised() {
    return standardised;
  }

  /** Whether each input is split at its median into two features. */
  public boolean isRelu() {
    return relu;
  }

  @Override
  public Kind kind() {
    return Kind.FEATURES;
  }

  @Override
  public List<String> columns() {
    return arguments.columns();
  }

  @Override
  Features with(CoefficientPrior options) {
    return new Features(arguments, relu, standardised, options);
  }

  @Override
  public String toString() {
    List<String> written = new ArrayList<>(options.written());
    if (!standardised) {
      written.add("standardise=no");
    }
    return Syntax.call(function(), arguments.written(), written);
  }

  private String function() {
    return relu ? "relu" : "linear";
  }
}
