package io.hierstack.internal;

/** Sorts indices by the values that they point at, which the JDK cannot do without boxing. */
public final class IndexSort {
  private IndexSort() {}

  /**
   * Puts the first {@code count} indices in ascending order of their keys, keeping the order of
   * ties. No key may be NaN.
   */
  public static void sort(double[] keys, int[] indices, int count, int[] scratch) {
    int[] from = indices;
    int[] to = scratch;
    for (int run = 1; run < count; run *= 2) {
      for (int start = 0; start < count; start += 2 * run) {
        merge(
            keys, from, to, start, Math.min(start + run, count), Math.min(start + 2 * run, count));
      }
      int[] merged = to;
      to = from;
      from = merged;
    }
    System.arraycopy(from, 0, indices, 0, count);
  }

  private static void merge(double[] keys, int[] from, int[] to, int start, int middle, int end) {
    int left = start;
    int right = middle;
    int out = start;
    // Arithmetic in place of a branch, which random draws would mispredict half of the time.
    while (left < middle && right < end) {
      int a = from[left];
      int b = from[right];
      int takeRight = keys[b] < keys[a] ? 1 : 0;
      to[out++] = a + takeRight * (b - a);
      right += takeRight;
      left += 1 - takeRight;
    }
    while (left < middle) {
      to[out++] = from[left++];
    }
    while (right < end) {
      to[out++] = from[right++];
    }
  }
}
