package io.hierstack.internal.math;

/**
 * Sorts indices by the values that they point at, which the JDK cannot do without boxing. Draws
 * from a smooth distribution take linear time; nothing takes more than n log n.
 */
public final class IndexSort {
  private static final int LONGEST_INSERTION = 24;

  private IndexSort() {}

  /**
   * Puts the first {@code count} indices in ascending order of their keys, keeping the order of
   * ties. No key may be NaN.
   */
  public static void sort(double[] keys, int[] indices, int count, int[] scratch) {
    int start = 0;
    for (int end : spread(keys, indices, count, scratch)) {
      if (end - start > LONGEST_INSERTION) {
        mergeSort(keys, indices, start, end, scratch);
      }
      start = end;
    }
    insertionSort(keys, indices, 0, count);
  }

  /** Deals the indices into buckets of equal width, and returns where each bucket ends. */
  private static int[] spread(double[] keys, int[] indices, int count, int[] scratch) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double key = keys[indices[i]];
      min = key < min ? key : min;
      max = key > max ? key : max;
      scratch[i] = indices[i];
    }
    int last = 2 * count;
    double scale = last / (max - min);
    if (!(scale > 0 && scale < Double.POSITIVE_INFINITY)) {
      return new int[] {count};
    }
    int[] next = new int[last + 2];
    for (int i = 0; i < count; i++) {
      next[(int) ((keys[scratch[i]] - min) * scale) + 1]++;
    }
    accumulate(next);
    for (int i = 0; i < count; i++) {
      indices[next[(int) ((keys[scratch[i]] - min) * scale)]++] = scratch[i];
    }
    return next;
  }

  private static void accumulate(int[] counts) {
    int total = 0;
    for (int i = 0; i < counts.length; i++) {
      total += counts[i];
      counts[i] = total;
    }
  }

  private static void insertionSort(double[] keys, int[] indices, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int index = indices[i];
      int place = i;
      for (; place > from && keys[indices[place - 1]] > keys[index]; place--) {
        indices[place] = indices[place - 1];
      }
      indices[place] = index;
    }
  }

  private static void mergeSort(double[] keys, int[] indices, int from, int to, int[] scratch) {
    if (to - from <= LONGEST_INSERTION) {
      insertionSort(keys, indices, from, to);
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(keys, indices, from, middle, scratch);
    mergeSort(keys, indices, middle, to, scratch);
    System.arraycopy(indices, from, scratch, from, middle - from);
    int right = middle;
    for (int left = from, out = from; left < middle; out++) {
      boolean takeRight = right < to && keys[indices[right]] < keys[scratch[left]];
      indices[out] = takeRight ? indices[right++] : scratch[left++];
    }
  }
}
