package io.hierstack.report;

import io.hierstack.internal.math.IndexSort;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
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
    double[] negated = new double[values.length];
    Vectors.addScaled(negated, -1, values);
    return ascending(negated);
  }

  /** A sorted copy. A fit has already warmed up this sort, unlike the JDK's, which saves time. */
  static double[] sorted(double[] values) {
    return Stats.pick(values, ascending(values));
  }

  private static int[] ascending(double[] values) {
    int[] order = evenly(values.length, values.length);
    IndexSort.sort(values, order, order.length, new int[order.length]);
    return order;
  }

  /** The indices of at most this many of the largest values, in their original order. */
  static int[] largest(double[] values, int most) {
    int[] picks = Arrays.copyOf(descending(values), Math.min(most, values.length));
    Arrays.sort(picks);
    return picks;
  }

  static <T> List<T> at(List<T> values, int[] indices) {
    return Arrays.stream(indices).mapToObj(values::get).toList();
  }
}
