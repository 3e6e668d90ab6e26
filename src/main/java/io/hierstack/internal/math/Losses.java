package io.hierstack.internal.math;

/** The losses of single forecasts. Lower is better. */
public final class Losses {
  private static final int CALIBRATION_BINS = 20;

  private Losses() {}

  /** The loss of a quantile of this level that lies {@code excess} above the outcome. */
  public static double pinball(double level, double excess) {
    return ((excess > 0 ? 1 : 0) - level) * excess;
  }

  /** The squared error of the probabilities: of one class among two, or summed over more. */
  public static double brier(double[] chances, int observed) {
    double squares = 0;
    for (int c = 0; c < chances.length; c++) {
      double error = chances[c] - (c == observed ? 1 : 0);
      squares += error * error;
    }
    return chances.length == 2 ? squares / 2 : squares;
  }

  /**
   * Each row's part in the L1 calibration error, which is their weighted mean. That error is the
   * distance between the mean chance and the share that came true, over 20 bins of equal width.
   *
   * @param cameTrue 0 or 1
   */
  public static double[] calibrationErrors(double[] chances, double[] cameTrue, double[] weights) {
    double[] excess = new double[CALIBRATION_BINS];
    for (int i = 0; i < chances.length; i++) {
      excess[bin(chances[i])] += weights[i] * (chances[i] - cameTrue[i]);
    }
    double[] errors = new double[chances.length];
    for (int i = 0; i < errors.length; i++) {
      errors[i] = Math.signum(excess[bin(chances[i])]) * (chances[i] - cameTrue[i]);
    }
    return errors;
  }

  private static int bin(double chance) {
    return Math.min(CALIBRATION_BINS - 1, (int) (chance * CALIBRATION_BINS));
  }
}
