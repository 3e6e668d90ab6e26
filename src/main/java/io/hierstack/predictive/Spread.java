package io.hierstack.predictive;

import java.util.Arrays;

/**
 * Turns one model's point forecast into a distribution with that mean. Its scale has two parts,
 * which add in squares: a power of the forecast's own size, and its distance to the other models'
 * forecasts. A line through a few knots then widens or narrows it for forecasts of each size.
 *
 * <p>The normal family gets heavy and skewed tails as well. The others have a shape of their own
 * and a relative spread, which follows the knots alone.
 *
 * @param numbers in the order of the constants below; a lone number is one spread for all rows, as
 *     earlier releases saved
 */
record Spread(Family family, Support support, double[] numbers) {
  /** Forecasts nearer to zero than this all count as being of one size. */
  static final int LEAST_SIZE = 0;

  /** The knots are evenly spaced in {@code asinh(forecast / leastSize)}. */
  static final int FIRST_KNOT = 1;

  static final int KNOT_SPACING = 2;

  /** The factor that stands in for disagreement in a row where no other model is present. */
  static final int WHEN_ALONE = 3;

  // The rest are learned, each on a scale with no bounds.
  static final int TAIL = 4;
  static final int SKEW = 5;
  static final int POWER = 6;
  static final int DISAGREEMENT = 7;

  /** From here on are the logs of the factor at each knot. */
  static final int KNOTS = 8;

  private static final double LIGHTEST_TAIL = 0.05;
  private static final double HEAVIEST_TAIL = 1.3;

  /** Whether the numbers could have been saved by this release or an earlier one. */
  static boolean isWhole(double[] numbers) {
    return (numbers.length == 1 || numbers.length > KNOTS + 1)
        && Arrays.stream(numbers).allMatch(Double::isFinite);
  }

  /** The median distance from one forecast to the others, which one wild model cannot move. */
  static double distance(double[] forecasts, int own) {
    double[] distances = new double[forecasts.length];
    int count = 0;
    for (int k = 0; k < forecasts.length; k++) {
      if (k != own && !Double.isNaN(forecasts[k])) {
        distances[count++] = Math.abs(forecasts[k] - forecasts[own]);
      }
    }
    Arrays.sort(distances, 0, count);
    return count == 0 ? Double.NaN : (distances[(count - 1) / 2] + distances[count / 2]) / 2;
  }

  /** The distance is NaN if the row has no other point forecast. */
  Predictive around(double mean, double distance) {
    return varies()
        ? shaped(mean, scale(mean, distance), numbers[TAIL], numbers[SKEW])
        : family.withSpread(mean, numbers[0]).on(support);
  }

  boolean varies() {
    return numbers.length > 1;
  }

  Predictive shaped(double mean, double scale, double tail, double skew) {
    if (family != Family.NORMAL) {
      return family.withSpread(mean, scale).on(support);
    }
    double weight = LIGHTEST_TAIL + (HEAVIEST_TAIL - LIGHTEST_TAIL) / (1 + Math.exp(-tail));
    return (support.isBounded()
            ? JohnsonSu.above(support.lower(), mean, scale, weight, skew)
            : new JohnsonSu(mean, scale, weight, skew))
        .on(support);
  }

  double scale(double mean, double distance) {
    double position = position(mean);
    int knot = KNOTS + (int) position;
    double line = numbers[knot] + (position - (int) position) * (numbers[knot + 1] - numbers[knot]);
    return Math.exp(line + power() * logSize(mean)) * widening(mean, distance);
  }

  /** The factor by which disagreement raises the scale. */
  double widening(double mean, double distance) {
    if (Double.isNaN(distance) || family != Family.NORMAL) {
      return numbers[WHEN_ALONE];
    }
    double relative = distance * Math.exp(numbers[DISAGREEMENT] - power() * logSize(mean));
    return Math.sqrt(1 + relative * relative);
  }

  /** From 0 to 1, so that a forecast beyond all those of training gets a sensible scale. */
  double power() {
    return 1 / (1 + Math.exp(-numbers[POWER]));
  }

  /** Relative to the middle of the knots. */
  double logSize(double mean) {
    double size = mean / numbers[LEAST_SIZE];
    double middle = numbers[FIRST_KNOT] + numbers[KNOT_SPACING] * (numbers.length - KNOTS - 1) / 2;
    return family == Family.NORMAL ? Math.log(1 + size * size) / 2 - Math.abs(middle) : 0;
  }

  /** Where a forecast lies among the knots, from 0 to just short of the last. */
  double position(double mean) {
    double steps =
        (JohnsonSu.asinh(mean / numbers[LEAST_SIZE]) - numbers[FIRST_KNOT]) / numbers[KNOT_SPACING];
    return steps > 0 ? Math.min(steps, Math.nextDown(numbers.length - KNOTS - 1.0)) : 0;
  }
}
