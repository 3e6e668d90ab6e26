package io.hierstack.experiments;

import java.util.stream.IntStream;

/** Paired figures, of the same rows, splits or replicates. */
public final class Differences {
  private Differences() {}

  public static double[] of(double[] figures, double[] base) {
    return IntStream.range(0, figures.length).mapToDouble(i -> figures[i] - base[i]).toArray();
  }
}
