package io.hierstack.model;

import java.util.List;

/** Slopes on continuous inputs: {@code linear(x, ...)} or {@code relu(x, ...)}. */
public final class Features extends ScaledTerm<Features> {
  private final List<Input> inputs;
  private final boolean relu;

  Features(List<Input> inputs, boolean relu, CoefficientPrior options) {
    super(options);
    this.relu = relu;
    this.inputs = Syntax.distinct(function(), inputs);
  }

  @Override
  public List<Input> inputs() {
    return inputs;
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
    return inputs.stream().map(Input::column).distinct().toList();
  }

  @Override
  Features with(CoefficientPrior options) {
    return new Features(inputs, relu, options);
  }

  @Override
  public String toString() {
    return Syntax.call(function(), inputs, options.written());
  }

  private String function() {
    return relu ? "relu" : "linear";
  }
}
