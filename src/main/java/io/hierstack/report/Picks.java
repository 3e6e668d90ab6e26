package io.hierstack.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Choosing the few rows, cells or models that a page has room for. */
final class Picks {
  private Picks() {}

  /** At most this many of the indices below {@code count}, evenly spread. */
  static int[] evenly(int count, int most) {
    int[] picks = new int[Math.min(count, most)];
    for (int i = 0; i < picks.length; i++) {
      picks[i] = (int) ((i + 0.5) * count / picks.length);
    }
    return picks;
  }

  /** Every index, from that of the largest value down; ties keep their order. */
  static int[] descending(double[] values) {
    Integer[] order = new Integer[values.length];
    for (int i = 0; i < order.length; i++) {
      order[i] = i;
    }
    Arrays.sort(order, (a, b) -> Double.compare(values[b], values[a]));
    int[] indices = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      indices[i] = order[i];
    }
    return indices;
  }

  /** The indices of at most this many of the largest values, in their original order. */
  static int[] largest(double[] values, int most) {
    int[] picks = Arrays.copyOf(descending(values), Math.min(most, values.length));
    Arrays.sort(picks);
    return picks;
  }

  static double[] at(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int i = 0; i < indices.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }

  static <T> List<T> at(List<T> values, int[] indices) {
    List<T> picked = new ArrayList<>();
    for (int index : indices) {
      picked.add(values.get(index));
    }
    return picked;
  }
}
