package io.hierstack.posterior;

import java.util.Arrays;

/**
 * Exact quantiles (R's type 7) of values from 0 to 1, without sorting them all. A positive double's
 * leading bits are a logarithmic bucket; counting those tells which few values need sorting.
 */
final class QuantileFinder {
  /** 64 buckets to each halving. */
  private static final int SHIFT = 46;

  private static final int BUCKETS = 1024;
  private static final long FIRST = (Double.doubleToRawLongBits(1) >>> SHIFT) - (BUCKETS - 1);

  private final double[] probabilities;
  private final double[] found;
  private final int[] buckets;
  private final int[] counts = new int[BUCKETS];
  private final double[] candidates;

  QuantileFinder(int size, double[] probabilities) {
    this.probabilities = probabilities;
    this.found = new double[probabilities.length];
    this.buckets = new int[size];
    this.candidates = new double[size];
  }

  /** The result is overwritten by the next call. */
  double[] find(double[] values) {
    if (found.length > 0) {
      count(values);
    }
    for (int q = 0; q < found.length; q++) {
      found[q] = quantile(values, probabilities[q]);
    }
    return found;
  }

  private void count(double[] values) {
    Arrays.fill(counts, 0);
    for (int s = 0; s < values.length; s++) {
      int bucket = (int) ((Double.doubleToRawLongBits(values[s]) >>> SHIFT) - FIRST);
      buckets[s] = Math.max(0, bucket) & (BUCKETS - 1);
      counts[buckets[s]]++;
    }
  }

  private double quantile(double[] values, double probability) {
    double position = probability * (values.length - 1);
    int rank = (int) position;
    int nextRank = Math.min(rank + 1, values.length - 1);
    int low = 0;
    int below = 0;
    while (below + counts[low] <= rank) {
      below += counts[low++];
    }
    int high = low;
    int through = below + counts[low];
    while (through <= nextRank) {
      through += counts[++high];
    }
    gather(values, low, high);
    Arrays.sort(candidates, 0, through - below);
    double lower = candidates[rank - below];
    return lower + (position - rank) * (candidates[nextRank - below] - lower);
  }

  private void gather(double[] values, int low, int high) {
    int size = 0;
    for (int s = 0; s < values.length; s++) {
      // One rarely taken branch, where two comparisons would be mispredicted.
      if (((buckets[s] - low) | (high - buckets[s])) >= 0) {
        candidates[size++] = values[s];
      }
    }
  }
}
