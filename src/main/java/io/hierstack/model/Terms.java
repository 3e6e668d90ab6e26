package io.hierstack.model;

import java.util.List;

/** The terms of a formula, for static import. */
public final class Terms {
  private Terms() {}

  /** A partially pooled effect for each level of a column, or of several columns crossed. */
  public static Cells cells(String... columns) {
    return new Cells(List.of(columns), null, CoefficientPrior.DEFAULT);
  }

  /** A slope for each standardised column. */
  public static Features linear(String... columns) {
    return linear(inputs(columns));
  }

  /** A slope on each of these inputs, which may be logarithms. */
  public static Features linear(Input... inputs) {
    return new Features(
        Arguments.of("linear", List.of(inputs)), false, true, CoefficientPrior.DEFAULT);
  }

  /** Two slopes for each column, one on either side of its median. */
  public static Features relu(String... columns) {
    return relu(inputs(columns));
  }

  /** A slope on each side of the median of these inputs, which may be logarithms. */
  public static Features relu(Input... inputs) {
    return new Features(
        Arguments.of("relu", List.of(inputs)), true, true, CoefficientPrior.DEFAULT);
  }

  /** A Gaussian process over the standardised columns. */
  public static Gp gp(String... columns) {
    return gp(inputs(columns));
  }

  /** A smooth function of these inputs, which may be logarithms. */
  public static Gp gp(Input... inputs) {
    return new Gp(Arguments.of("gp", List.of(inputs)), Gp.Form.AUTO, 0, 0, Gp.Hyperprior.DEFAULT);
  }

  /** A slope, shared by the models, for each pattern such as {@code sd_*}. */
  public static Own own(String... patterns) {
    return own(inputs(patterns));
  }

  /** A slope on each model's own value of these inputs, which may be logarithms. */
  public static Own own(Input... patterns) {
    return new Own(List.of(patterns));
  }

  /** Boosted trees on these columns. */
  public static Trees trees(String... columns) {
    return trees(List.of(columns), List.of());
  }

  /** Boosted trees that also see each model's own columns, by patterns such as {@code mean_*}. */
  public static Trees trees(List<String> columns, List<String> patterns) {
    return new Trees(columns, patterns, List.of());
  }

  /**
   * Terms chosen from the training rows, on these columns or, if none is named, on all that suit.
   */
  public static Auto auto(String... columns) {
    return new Auto(List.of(columns));
  }

  /** The prior of the intercepts, which every formula has whether it names them or not. */
  public static Intercept intercept() {
    return Intercept.DEFAULT;
  }

  private static Input[] inputs(String... columns) {
    return Arguments.inputsOf(columns).toArray(Input[]::new);
  }
}
