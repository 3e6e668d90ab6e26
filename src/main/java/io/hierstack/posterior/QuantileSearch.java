package io.hierstack.posterior;

import io.hierstack.kernel.FloatLoops;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Exact quantiles (R's type 7) of floats that are not negative, on vector loops. Counting the
 * values below a threshold is cheap, so it homes in on the rank and sorts only the few values
 * around it. Thresholds are a float's bits, which rise with it and are nearly its logarithm.
 */
final class QuantileSearch {
  /** A count this near to the rank is close enough to gather around. */
  private static final int NEAR = 40;

  private static final int MOST_PROBES = 12;
  private static final int ABOVE_ALL = Float.floatToRawIntBits(1.5f);

  private final FloatLoops loops;
  private final int size;

  /** The normal score of each count. */
  private final double[] scores;

  private final int[] candidates;

  QuantileSearch(FloatLoops loops, int size) {
    this.loops = loops;
    this.size = size;
    this.candidates = new int[loops.padded(size) + 1];
    this.scores = new double[size + 1];
    Arrays.fill(scores, Double.NaN);
  }

  /**
   * Finds a quantile.
   *
   * @param values from 0 to 1, then padding that is at least 2
   * @param mean with the sd, this gives the first guess
   */
  double find(float[] values, double mean, double sd, double probability) {
    if (mean == 0 && sd == 0) {
      return 0;
    }
    double position = probability * (size - 1);
    int rank = (int) position;
    int next = Math.min(rank + 1, size - 1);
    int below = gatherAround(values, mean, sd, rank, next);
    double lower = Float.intBitsToFloat(candidates[rank - below]);
    return lower + (position - rank) * (Float.intBitsToFloat(candidates[next - below]) - lower);
  }

  /** Leaves sorted candidates that include both ranks, and returns the rank of the first. */
  private int gatherAround(float[] values, double mean, double sd, int rank, int next) {
    double wanted = score(rank + 1);
    int low = 0;
    int high = ABOVE_ALL;
    double slope = Math.max(1, bits(mean + sd) - bits(mean));
    double guess = bits(Math.max(mean + wanted * sd, mean / 8));
    int threshold = 0;
    int count = -1;
    for (int probe = 0; probe < MOST_PROBES && high - low > 1; probe++) {
      int tried = guess > low && guess < high ? (int) guess : (low + high) >>> 1;
      int counted = loops.countBelow(values, tried);
      if (probe > 0) {
        slope =
            counted == count ? 4 * slope : (tried - threshold) / (score(counted) - score(count));
      } else if (Math.abs(score(counted)) > 1) {
        slope = Math.max(1, Math.abs((tried - bits(mean)) / score(counted)));
      }
      threshold = tried;
      count = counted;
      low = count <= rank ? threshold : low;
      high = count > next ? threshold : high;
      guess = threshold + slope * (wanted - score(count));
      if (Math.abs(count - rank) <= NEAR) {
        break;
      }
    }
    int miss = Math.abs(count - rank);
    int ranks = (int) (2 + 1.5 * Math.sqrt(miss) + 0.1 * miss);
    double spread = score(Math.min(size, next + ranks)) - score(Math.max(0, rank - ranks));
    for (double margin = 1 + slope * spread / 2; ; margin *= 3) {
      int from = (int) Math.max(low, Math.min(guess, high) - margin);
      int to = (int) Math.min(high, Math.max(guess, low) + margin);
      long counts = loops.gatherBetween(values, from, to, candidates);
      int below = (int) (counts >>> 32);
      int found = (int) counts;
      if (below <= rank && next < below + found) {
        Arrays.sort(candidates, 0, found);
        return below;
      }
    }
  }

  private double score(int count) {
    if (Double.isNaN(scores[count])) {
      scores[count] =
          NormalDistribution.of(0, 1).inverseCumulativeProbability((count + 0.5) / (size + 1));
    }
    return scores[count];
  }

  private static double bits(double value) {
    return Float.floatToRawIntBits((float) value);
  }
}
