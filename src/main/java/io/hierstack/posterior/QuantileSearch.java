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
  /** From a count this far below the rank, one pass usually finds all the values on the way. */
  private static final int NEAR = 10;

  /** How far below the rank a search aims. */
  private static final int RUN_UP = 3;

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

  /**
   * How many sds from its mean the last search should have started: the first guess at the next.
   */
  private double lastScore;

  /** Whether the last first guess was good, as it is where the rows lie close together. */
  private boolean confident;

  /** The bits of the value from which the run-up starts. */
  private double start;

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
    int aim = Math.max(0, rank - RUN_UP);
    boolean listed = approach(values, mean, sd, rank, aim);
    found[0] = -1;
    found[1] = rank + 1 < size ? -1 : 0;
    while (found[0] < 0 || found[1] < 0) {
      if (!listed) {
        loops.nearestThree(values, threshold, distances);
      }
      walk(values, rank, aim);
      listed = false;
    }
    lastScore = sd > 0 ? (Float.intBitsToFloat((int) start) - mean) / sd : 0;
    double lower = Float.intBitsToFloat(found[0]);
    return lower + (position - rank) * (Float.intBitsToFloat(found[1]) - lower);
  }

  /**
   * Finds a threshold at or a little below the rank: the secant method on the counts' normal
   * scores, which bisects when it leaves its bracket. Returns whether the next values are listed.
   */
  private boolean approach(float[] values, double mean, double sd, int rank, int aim) {
    int low = 0;
    int lowCount = 0;
    int high = ABOVE_ALL;
    double slope = Math.max(1, bits(mean + sd) - bits(mean));
    double guess = bits(Math.max(mean + lastScore * sd, mean / 64));
    for (int probe = 0; probe < MOST_PROBES && high - low > 1; probe++) {
      int tried = guess > low && guess < high ? (int) guess : (low + high) >>> 1;
      boolean lists = probe == 0 && confident;
      int counted =
          lists ? loops.nearestThree(values, tried, distances) : loops.countBelow(values, tried);
      if (probe > 0) {
        slope =
            counted == count ? 4 * slope : (tried - threshold) / (score(counted) - score(count));
      } else if (Math.abs(score(counted)) > 1) {
        slope = Math.max(1, Math.abs((tried - bits(mean)) / score(counted)));
      }
      threshold = tried;
      count = counted;
      guess = threshold + slope * (score(aim) - score(count));
      start = Math.max(0, Math.min(guess, ABOVE_ALL));
      confident = probe == 0 ? Math.abs(count - aim) <= NEAR : confident;
      if (count > rank) {
        high = threshold;
      } else if (count >= rank - NEAR) {
        return lists;
      } else {
        low = threshold;
        lowCount = count;
      }
    }
    threshold = low;
    count = lowCount;
    return false;
  }

  /** Takes the listed values in order, up to the one after the rank or until a lane runs out. */
  private void walk(float[] values, int rank, int aim) {
    int lanes = loops.lanes();
    Arrays.fill(distances, 3 * lanes, 4 * lanes, -1);
    for (int place = count; found[0] < 0 || found[1] < 0; place++) {
      int lane = nearestLane(lanes);
      int value = threshold + distances[lane];
      start = place == aim ? value : start;
      note(value, place, place + 1, rank);
      for (int at = lane; at < 3 * lanes; at += lanes) {
        distances[at] = distances[at + lanes];
      }
      if (distances[lane] < 0 && (found[0] < 0 || found[1] < 0)) {
        // The next walk starts beyond this value and all that tie with it.
        threshold = value + 1;
        count = loops.countBelow(values, threshold);
        note(value, place, count, rank);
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
