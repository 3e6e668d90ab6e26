package io.hierstack.evaluate;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Losses;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Measures of held-out predictions beyond their total log density. */
public final class Measures {

  /** A certain outcome's log probability can come out just above zero through rounding. */
  static final double ROUNDING = 1e-6;

  private Measures() {}

  /** The mean of the lowest {@code count} log densities, or of all if there are fewer. */
  public static double worstMean(double[] lpd, int count) {
    if (count < 1 || lpd.length == 0) {
      throw new InputException("The mean of the worst rows needs at least 1 row.");
    }
    return Stats.mean(Arrays.stream(lpd).sorted().limit(count).toArray());
  }

  /**
   * The weighted interval score of forecast hubs: twice the mean pinball loss of these quantiles.
   * It is in the outcome's units, lower is better, and with more levels it approaches the CRPS.
   */
  public static double weightedIntervalScore(double[] levels, double[] quantiles, double outcome) {
    if (levels.length != quantiles.length || levels.length == 0) {
      throw InputException.of(
          "There are %d quantiles for %d levels.", quantiles.length, levels.length);
    }
    double loss = 0;
    for (int i = 0; i < levels.length; i++) {
      loss += Losses.pinball(levels[i], quantiles[i] - outcome);
    }
    return 2 * loss / levels.length;
  }

  /**
   * The predicted probability of a 1 in each row.
   *
   * @param lpd the log probability of the outcome that happened
   * @param outcomes 0 or 1
   */
  public static double[] probabilities(double[] lpd, double[] outcomes) {
    if (lpd.length != outcomes.length || lpd.length == 0) {
      throw InputException.of(
          "There are %d log densities for %d outcomes.", lpd.length, outcomes.length);
    }
    double[] probabilities = new double[lpd.length];
    for (int i = 0; i < lpd.length; i++) {
      if ((outcomes[i] != 0 && outcomes[i] != 1) || !(lpd[i] <= ROUNDING)) {
        throw InputException.of(
            "Row %d: calibration needs an outcome of 0 or 1 and its log probability, at most"
                + " 0, but they are %s and %s.",
            i + 1, outcomes[i], lpd[i]);
      }
      double observed = Math.min(1, Math.exp(lpd[i]));
      probabilities[i] = outcomes[i] == 1 ? observed : 1 - observed;
    }
    return probabilities;
  }

  /**
   * The L1 calibration error: over 20 bins of equal width in predicted probability, the distance
   * between the mean prediction and the share of ones, with each bin weighted by its rows. The
   * arguments are those of {@link #probabilities}.
   */
  public static double calibrationError(double[] lpd, double[] outcomes) {
    double[] equal = DoubleStream.generate(() -> 1).limit(lpd.length).toArray();
    return Stats.mean(Losses.calibrationErrors(probabilities(lpd, outcomes), outcomes, equal));
  }
}
