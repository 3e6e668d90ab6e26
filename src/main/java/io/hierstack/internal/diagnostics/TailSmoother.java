package io.hierstack.internal.diagnostics;

import io.hierstack.internal.math.IndexSort;
import java.util.Arrays;

/**
 * Replaces the largest importance ratios by the quantiles of a Pareto fit (Vehtari, Simpson,
 * Gelman, Yao and Gabry 2024). One for each thread.
 */
public final class TailSmoother {
  /** With fewer draws the tail, a fifth of them at most, is too short to fit. */
  public static final int FEWEST_DRAWS = 21;

  private static final int SHORTEST_TAIL = 5;
  private static final int PILOT_SIZE = 128;

  private final int size;
  private final GeneralizedPareto pareto;
  private final int[] order;
  private final int[] scratch;
  private final int[] evenlySpaced;
  private final int[] pilot;
  private final double[] excess;
  private final double[] logOfHalves;
  private int smoothed;

  public TailSmoother(int size) {
    int longestTail = (int) Math.ceil(0.2 * size);
    this.size = size;
    this.pareto = new GeneralizedPareto(longestTail);
    this.order = new int[size];
    this.scratch = new int[size];
    this.pilot = new int[Math.min(PILOT_SIZE, size)];
    this.evenlySpaced = new int[pilot.length];
    Arrays.setAll(evenlySpaced, i -> (int) ((long) i * size / pilot.length));
    this.excess = new double[longestTail];
    this.logOfHalves = new double[longestTail];
    Arrays.setAll(logOfHalves, i -> Math.log(i + 0.5));
  }

  /**
   * Smooths the ratios in place and returns k, which is infinite if the tail cannot be fitted.
   *
   * @param keys any values that fall as the ratios rise; unlike those, they do not underflow
   */
  public double smooth(double[] ratios, double[] keys, double relativeEfficiency) {
    int tail = tailLength(relativeEfficiency);
    orderSmallest(keys, Math.min(size, tail + 1));
    return smoothOrdered(ratios, tail);
  }

  /** The same for only some of the draws, which include the tail and the next largest ratio. */
  public double smoothAmong(double[] ratios, double[] keys, int count, int tail) {
    for (int i = 0; i < count; i++) {
      order[i] = i;
    }
    IndexSort.sort(keys, order, count, scratch);
    return smoothOrdered(ratios, tail);
  }

  public int tailLength(double relativeEfficiency) {
    return (int) Math.ceil(Math.min(0.2 * size, 3 * Math.sqrt(size / relativeEfficiency)));
  }

  private double smoothOrdered(double[] ratios, int tail) {
    smoothed = 0;
    if (tail < SHORTEST_TAIL) {
      return Double.POSITIVE_INFINITY;
    }
    double cutoff = ratios[order[tail]];
    findExcess(ratios, tail, cutoff);
    double k = pareto.fit(excess, tail);
    if (Double.isFinite(k)) {
      replaceTail(ratios, tail, cutoff);
    }
    return k;
  }

  /** Brings log ratios up to date with the ratios that the last call changed. */
  public void updateLogs(double[] ratios, double[] logRatios) {
    for (int place = 0; place < smoothed; place++) {
      logRatios[order[place]] = Math.log(ratios[order[place]]);
    }
  }

  private void findExcess(double[] ratios, int tail, double cutoff) {
    for (int place = 0; place < tail; place++) {
      excess[tail - 1 - place] = ratios[order[place]] - cutoff;
    }
  }

  private void replaceTail(double[] ratios, int tail, double cutoff) {
    double largest = ratios[order[0]];
    double logTail = Math.log(tail);
    for (int place = 0; place < tail; place++) {
      double quantile = cutoff + pareto.quantile(logTail - logOfHalves[place]);
      ratios[order[place]] = Math.min(quantile, largest);
    }
    smoothed = tail;
  }

  /** Sorts only the keys below a bound that a pilot sample suggests, raising it if too few are. */
  private void orderSmallest(double[] keys, int wanted) {
    System.arraycopy(evenlySpaced, 0, pilot, 0, pilot.length);
    IndexSort.sort(keys, pilot, pilot.length, scratch);
    double expected = (double) wanted * pilot.length / size;
    int found = 0;
    for (int rank = (int) (expected + Math.sqrt(expected)) + 1; found < wanted; rank *= 2) {
      found = collect(keys, rank < pilot.length ? keys[pilot[rank]] : Double.POSITIVE_INFINITY);
    }
    IndexSort.sort(keys, order, found, scratch);
  }

  private int collect(double[] keys, double bound) {
    double limit = bound == 0 ? 0.0 : bound;
    int found = 0;
    for (int draw = 0; draw < size; draw++) {
      order[found] = draw;
      // The sign bit says whether the key is within the bound, with no branch to mispredict.
      found += (int) (~Double.doubleToRawLongBits(limit - keys[draw]) >>> 63);
    }
    return found;
  }
}
