package io.hierstack.posterior;

import io.hierstack.encoding.Inputs;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;

/**
 * Puts similar inputs next to each other, along a Z-order curve. Their cells' draws then stay in
 * cache, and each one's quantiles are a close guess at the next's. No result depends on it.
 */
final class WeightOrder {
  private static final int BITS = 30;
  private static final int MOST_COLUMNS = 6;

  /** Each stretch is sorted apart, or writing its results would miss the cache. */
  private static final int STRETCH = 1 << 18;

  private WeightOrder() {}

  /** Sorts groups of rows in place, each by its first row. */
  static void sort(int[][] groups, Inputs inputs, int threads) {
    double[][] columns =
        inputs.byTerm().stream()
            .flatMap(Arrays::stream)
            .limit(MOST_COLUMNS)
            .toArray(double[][]::new);
    Parallel.forEach(
        (groups.length + STRETCH - 1) / STRETCH,
        threads,
        () -> stretch -> sortStretch(groups, stretch * STRETCH, columns));
  }

  private static void sortStretch(int[][] groups, int from, double[][] columns) {
    int[][] unsorted = Arrays.copyOfRange(groups, from, Math.min(groups.length, from + STRETCH));
    long[] keys = new long[unsorted.length];
    Arrays.setAll(keys, group -> group);
    for (int c = 0; c < columns.length; c++) {
      interleave(columns[c], c, columns.length, unsorted, keys);
    }
    Arrays.sort(keys);
    for (int place = 0; place < keys.length; place++) {
      groups[from + place] = unsorted[(int) keys[place]];
    }
  }

  /** Adds a column's bits to the upper half of the keys, at every so many places from an offset. */
  private static void interleave(
      double[] column, int offset, int stride, int[][] groups, long[] keys) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int[] group : groups) {
      double value = column[group[0]];
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    int bits = BITS / stride;
    double scale = ((1 << bits) - 1) / (most - least);
    for (int group = 0; group < keys.length; group++) {
      long level = (long) ((column[groups[group][0]] - least) * scale);
      for (int bit = 0; bit < bits; bit++) {
        keys[group] |= (level >> bit & 1) << (Integer.SIZE + bit * stride + offset);
      }
    }
  }
}
