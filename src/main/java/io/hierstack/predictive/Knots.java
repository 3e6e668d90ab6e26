package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;

/**
 * Quantiles made ready to interpolate: checked, sorted, and with their ties spread apart.
 *
 * @param scores the normal scores of their levels
 * @param origin a point below all values from which to take logarithms; -Inf for none
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
record Knots(double[] values, double[] scores, double origin) {
  /** Tied real values spread over this part of the gap to their nearest neighbour. */
  private static final double TIE_WIDTH = 0.1;

  /** If all are tied, they spread over this part of their size. */
  private static final double POINT_WIDTH = 1e-3;

  /** Quantiles that are all above a bound leave it a little probability, and a finite score. */
  private static final double ORIGIN_BELOW_BOUND = 0.05;

  /** The widest log-normal tail that is believed, whose sd is 7 times its mean. */
  private static final double WIDEST_LOG_SD = 2;

  /** The limit is lower if a quantile is at the bound, as the outcome is then not log-normal. */
  private static final double WIDEST_LOG_SD_FROM_BOUND = 1.5;

  static Knots of(double[] levels, double[] given, Support support) {
    double[] scores = scores(levels, given.length);
    double lower = support.lower();
    double[] values = new double[given.length];
    Arrays.setAll(values, i -> Math.max(lower, Predictive.finite("quantile", given[i])) + 0.0);
    Arrays.sort(values);
    if (support.whole()) {
      return new Knots(untied(values, true), scores, lower - 1).tamed(lower, WIDEST_LOG_SD);
    }
    int atBound = 0;
    while (atBound < values.length && values[atBound] == lower) {
      atBound++;
    }
    if (atBound == values.length) {
      double[] untied = untied(values, false);
      double excess = untied[untied.length - 1] - lower;
      Arrays.setAll(untied, i -> untied[i] - excess);
      return new Knots(untied, scores, Double.NEGATIVE_INFINITY);
    }
    // Of the quantiles at the bound, only the last says how much probability is there.
    int from = Math.max(0, atBound - 1);
    double[] kept = untied(Arrays.copyOfRange(values, from, values.length), false);
    double margin = (values[atBound] - lower) * (atBound > 0 ? 1 : ORIGIN_BELOW_BOUND);
    double origin = Math.min(lower, kept[0]) - margin;
    return new Knots(kept, Arrays.copyOfRange(scores, from, scores.length), origin)
        .tamed(lower, atBound > 0 ? WIDEST_LOG_SD_FROM_BOUND : WIDEST_LOG_SD);
  }

  /**
   * A middle quantile that is almost at the bound says nothing about the upper tail, yet in logs it
   * makes that tail enormous. The origin then goes where it would if that quantile were at the
   * bound.
   */
  private Knots tamed(double lower, double widestLogSd) {
    int last = values.length - 1;
    double logSd =
        Math.log((values[last] - origin) / (values[last / 2] - origin))
            / (scores[last] - scores[last / 2]);
    return logSd > widestLogSd
        ? new Knots(values, scores, Math.min(origin, lower - (values[last] - lower)))
        : this;
  }

  private static double[] scores(double[] levels, int values) {
    boolean valid = levels.length == values && values >= 2;
    for (int i = 0; valid && i < values; i++) {
      valid = levels[i] > (i == 0 ? 0 : levels[i - 1]) && levels[i] < 1;
    }
    if (!valid) {
      throw InputException.of(
          "Quantiles need two or more increasing levels between 0 and 1, and a value for each,"
              + " but have %s and the levels %s.",
          Text.count(values, "value"), Text.list(Arrays.stream(levels).boxed().toList()));
    }
    double[] scores = new double[values];
    Arrays.setAll(scores, i -> Predictive.scoreOf(levels[i]));
    return scores;
  }

  /** Tied counts spread over the values that round to them, so that they are still reproduced. */
  private static double[] untied(double[] sorted, boolean whole) {
    double[] untied = sorted.clone();
    int to = 0;
    for (int from = 0; from < sorted.length; from = to) {
      double value = sorted[from];
      while (to < sorted.length && sorted[to] == value) {
        to++;
      }
      double gapBelow = from == 0 ? Double.POSITIVE_INFINITY : value - sorted[from - 1];
      double gapAbove = to == sorted.length ? Double.POSITIVE_INFINITY : sorted[to] - value;
      double width = whole ? 1 : TIE_WIDTH * Math.min(gapBelow, gapAbove);
      if (Double.isInfinite(width)) {
        width = POINT_WIDTH * (value == 0 ? 1 : Math.abs(value));
      }
      double start = value - Math.min(width, gapBelow) / 2;
      double end = value + Math.min(width, gapAbove) / 2;
      for (int i = from; to - from > 1 && i < to; i++) {
        untied[i] = start + (end - start) * (i - from + 0.5) / (to - from);
      }
    }
    return untied;
  }
}
