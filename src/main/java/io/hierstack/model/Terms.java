package io.hierstack.model;

import java.util.Arrays;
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

  public static Features linear(Input... inputs) {
    return new Features(List.of(inputs), false, CoefficientPrior.DEFAULT);
  }

  /** Two slopes for each column, one on either side of its median. */
  public static Features relu(String... columns) {
    return relu(inputs(columns));
  }

  public static Features relu(Input... inputs) {
    return new Features(List.of(inputs), true, CoefficientPrior.DEFAULT);
  }

  /** A Gaussian process over the standardised columns. */
  public static Gp gp(String... columns) {
    return gp(inputs(columns));
  }

  public static Gp gp(Input... inputs) {
    return new Gp(List.of(inputs), Gp.Form.AUTO, 0, 0);
  }

  /** The prior of the intercepts, which every formula has whether it names them or not. */
  public static Intercept intercept() {
    return Intercept.DEFAULT;
  }

  private static Input[] inputs(String... columns) {
    return Arrays.stream(columns).map(Input::of).toArray(Input[]::new);
  }
}
