package io.hierstack.posterior;

import io.hierstack.kernel.FloatLoops;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Exact quantiles (R's type 7) of floats from 0 to 1, on vector loops and with no sorting. Counting
 * the values below a threshold is cheap, so it homes in on the rank, and then walks the last few.
 * Thresholds are a float's bits, which rise with it and are nearly its logarithm.
 */
final class QuantileSearch {
  /** From a count this near to the rank, one pass usually finds all the values on the way. */
  private static final int NEAR = 7;

  private static final int MOST_PROBES = 40;
  private static final int ABOVE_ALL = Float.floatToRawIntBits(1.5f);

  private final FloatLoops loops;
  private final int size;

  /** The normal score of each count. */
  private final double[] scores;

  private final int[] distances;

  /** So many values are below this threshold. */
  private int count;

  private int threshold;

  /** How many sds from its mean the last quantile was: the first guess at the next. */
  private double lastScore;

  /** The bits of the values at a rank and at the next, or -1 until they are found. */
  private final int[] found = new int[2];

  QuantileSearch(FloatLoops loops, int size) {
    this.loops = loops;
    this.size = size;
    this.distances = new int[4 * loops.lanes()];
    this.scores = new double[size + 1];
    Arrays.fill(scores, Double.NaN);
  }

  /**
   * Finds a quantile.
   *
   * @param values from 0 to 1, then any {@link WeightFloats#PADDING}
   * @param mean with the sd, this gives the first guess
   */
  double find(float[] values, double mean, double sd, double probability) {
    if (mean == 0 && sd == 0) {
      return 0;
    }
    double position = probability * (size - 1);
    int rank = (int) position;
    approach(values, mean, sd, rank);
    found[0] = -1;
    found[1] = rank + 1 < size ? -1 : 0;
    while (found[0] < 0 || found[1] < 0) {
      walk(values, rank);
    }
    double lower = Float.intBitsToFloat(found[0]);
    lastScore = sd > 0 ? (lower - mean) / sd : 0;
    return lower + (position - rank) * (Float.intBitsToFloat(found[1]) - lower);
  }

  /** The secant method on the counts' normal scores, which bisects when it leaves its bracket. */
  private void approach(float[] values, double mean, double sd, int rank) {
    double wanted = score(rank + 1);
    int low = 0;
    int high = ABOVE_ALL;
    double slope = Math.max(1, bits(mean + sd) - bits(mean));
    double guess = bits(Math.max(mean + lastScore * sd, mean / 64));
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
      if (Math.abs(count - rank - 1) <= NEAR) {
        return;
      }
      low = count <= rank ? threshold : low;
      high = count > rank ? threshold : high;
      guess = threshold + slope * (wanted - score(count));
    }
  }

  /** Takes values in order from the threshold towards a missing rank, until a lane runs out. */
  private void walk(float[] values, int rank) {
    boolean upwards = count <= (found[0] < 0 ? rank : rank + 1);
    int step = upwards ? 1 : -1;
    int last = upwards && found[1] < 0 ? rank + 1 : found[0] < 0 ? rank : rank + 1;
    int lanes = loops.lanes();
    loops.nearestThree(values, threshold, upwards, distances);
    Arrays.fill(distances, 3 * lanes, 4 * lanes, -1);
    int place = upwards ? count : count - 1;
    while (true) {
      int lane = nearestLane(lanes);
      int value = upwards ? threshold + distances[lane] : threshold - 1 - distances[lane];
      note(value, place, place + 1, rank);
      if (place == last) {
        return;
      }
      place += step;
      for (int at = lane; at < 3 * lanes; at += lanes) {
        distances[at] = distances[at + lanes];
      }
      if (distances[lane] < 0) {
        // The next walk starts beyond this value and all that tie with it.
        threshold = upwards ? value + 1 : value;
        count = loops.countBelow(values, threshold);
        note(value, upwards ? place : count, upwards ? count : place + 1, rank);
        return;
      }
    }
  }

  private int nearestLane(int lanes) {
    // With no branch to mispredict.
    long least = Long.MAX_VALUE;
    for (int lane = 0; lane < lanes; lane++) {
      long gap = ((long) distances[lane] << 8 | lane) - least;
      least += gap & (gap >> 63);
    }
    return (int) least & 0xff;
  }

  /** This value has the ranks from one up to another. */
  private void note(int value, int from, int to, int rank) {
    for (int i = 0; i < found.length; i++) {
      if (rank + i >= from && rank + i < to) {
        found[i] = value;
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
