package io.hierstack.evaluate;

import io.hierstack.internal.strings.Text;

/** A familiar measure of predictions, beside their log density. */
public enum Metric {
  /** The continuous ranked probability score, in the outcome's units. Lower is better. */
  CRPS("CRPS"),
  /** {@link Measures#weightedIntervalScore}, at the levels that the models gave. */
  WIS("WIS"),
  /** The share of outcomes from the 5% quantile to the 95% quantile. */
  COVERAGE_90("90% coverage"),
  /** The root mean squared error of the predictive mean. */
  RMSE("RMSE"),
  /** The squared error of the probabilities: of one class among two, or summed over more. */
  BRIER("Brier"),
  /** The share of rows whose likeliest class was observed; ties are split. */
  ACCURACY("accuracy");

  private final String heading;

  Metric(String heading) {
    this.heading = heading;
  }

  /** A value to four significant digits, since it may be in the outcome's units. */
  public static String format(double value) {
    return Text.fixed(value, Text.decimals(value, 4));
  }

  /** As a table would head it. */
  @Override
  public String toString() {
    return heading;
  }
}
