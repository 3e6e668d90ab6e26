package io.hierstack.calibration;

import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The distribution of the errors once they are divided by their scales. */
record Shape(double[] quantiles, Predictive distribution) {
  private static final double[] LEVELS = {
    0.002, 0.01, 0.025, 0.05, 0.1, 0.175, 0.25, 0.375, 0.5, 0.625, 0.75, 0.825, 0.9, 0.95, 0.975,
    0.99, 0.998
  };

  static final Shape LOGISTIC = of(Arrays.stream(LEVELS).map(Shape::logistic).toArray());

  /** In estimating a quantile, the logistic distribution counts as this many rows. */
  private static final double ROWS_OF_PRIOR = 2;

  /** Ties among the errors must not leave a quantile with no density beside it. */
  private static final double LEAST_GAP = 1e-4;

  private static final double LARGEST_ERROR = 50;

  static Shape of(double[] quantiles) {
    return new Shape(quantiles, Predictive.fromQuantiles(LEVELS, quantiles, Support.REAL));
  }

  /**
   * The Kaplan-Meier estimate from the top down, since an error at the bound may lie below it.
   *
   * @param rows from the largest error to the smallest
   */
  static Shape learn(double[] errors, boolean[] atBound, double[] rowWeights, int[] rows) {
    double[] quantiles = new double[LEVELS.length];
    int next = LEVELS.length - 1;
    double remaining = IntStream.of(rows).mapToDouble(row -> rowWeights[row]).sum();
    double below = 1;
    // One wild outcome, such as a slip of the keyboard, must not become the tail.
    double most = Math.min(LARGEST_ERROR, errors[rows[Math.min(1, rows.length - 1)]]);
    double least = Math.max(-LARGEST_ERROR, errors[rows[Math.max(0, rows.length - 2)]]);
    for (int row : rows) {
      below *= atBound[row] || remaining <= 0 ? 1 : 1 - rowWeights[row] / remaining;
      remaining -= rowWeights[row];
      while (next >= 0 && below < LEVELS[next]) {
        quantiles[next--] = Math.max(least, Math.min(most, errors[row]));
      }
    }
    for (; next >= 0; next--) {
      double above =
          next + 1 < LEVELS.length ? quantiles[next + 1] - LOGISTIC.quantiles[next + 1] : 0;
      quantiles[next] = above + LOGISTIC.quantiles[next];
    }
    return of(shrunk(quantiles, rows.length));
  }

  /** Draws each quantile towards the logistic distribution that has the same quartiles. */
  private static double[] shrunk(double[] quantiles, int rows) {
    double lower = quantiles[Arrays.binarySearch(LEVELS, 0.25)];
    double upper = quantiles[Arrays.binarySearch(LEVELS, 0.75)];
    double[] shrunk = new double[LEVELS.length];
    for (int j = 0; j < shrunk.length; j++) {
      double prior = (upper + lower + (upper - lower) * logistic(LEVELS[j]) / logistic(0.75)) / 2;
      double beyond = rows * Math.min(LEVELS[j], 1 - LEVELS[j]);
      shrunk[j] = prior + (quantiles[j] - prior) * beyond / (beyond + ROWS_OF_PRIOR);
    }
    Arrays.sort(shrunk);
    for (int j = 1; j < shrunk.length; j++) {
      shrunk[j] = Math.max(shrunk[j], shrunk[j - 1] + LEAST_GAP);
    }
    return shrunk;
  }

  private static double logistic(double level) {
    return Math.log(level / (1 - level)) / LogisticErrors.SD;
  }
}
