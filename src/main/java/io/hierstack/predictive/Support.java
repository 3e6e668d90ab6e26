package io.hierstack.predictive;

import io.hierstack.common.InputException;

/**
 * The values that an outcome can take. Distributions on the same support have comparable scores: at
 * any one value, all give a probability or all give a density.
 *
 * @param lower the least value, which has a probability of its own; -Inf if there is none
 * @param whole whether the values are whole numbers
 */
public record Support(double lower, boolean whole) {
  /** Any number. */
  public static final Support REAL = new Support(Double.NEGATIVE_INFINITY, false);

  /** The whole numbers from zero. */
  public static final Support COUNTS = new Support(0, true);

  /** Refuses a bound that no outcome of this kind could have. */
  public Support {
    if (!(lower < Double.POSITIVE_INFINITY) || (whole && lower != Math.rint(lower))) {
      throw new InputException(
          "A lower bound must be a number, and a whole one for counts, but is " + lower + ".");
    }
  }

  /** Real numbers from this bound up, such as rainfall from 0. */
  public static Support atLeast(double lower) {
    return new Support(lower, false);
  }

  boolean isBounded() {
    return lower > Double.NEGATIVE_INFINITY;
  }
}
