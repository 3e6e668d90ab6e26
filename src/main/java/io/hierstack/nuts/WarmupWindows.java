package io.hierstack.nuts;

import java.util.BitSet;

/**
 * When the metric is learned: in windows of doubling length, after a short run to reach the
 * posterior and before a last one that settles the step size. The first windows are shorter than
 * Stan's, because gradients tell the scales early and iterations under a poor metric are the
 * dearest.
 */
final class WarmupWindows {
  private static final int FEWEST_ITERATIONS = 30;
  private static final int FIRST_LENGTH = 10;

  private final int start;
  private final BitSet lastIterations = new BitSet();

  WarmupWindows(int warmup) {
    start = Math.min(15, warmup / 7);
    int stop = warmup < FEWEST_ITERATIONS ? 0 : warmup - Math.max(15, warmup / 8);
    int from = start;
    for (int length = FIRST_LENGTH; from < stop; length *= 2) {
      boolean nextFits = from + 3 * length <= stop;
      from = nextFits ? from + length : stop;
      lastIterations.set(from - 1);
    }
  }

  boolean collects(int iteration) {
    return iteration >= start && !isPastLast(iteration);
  }

  boolean isPastLast(int iteration) {
    return iteration >= lastIterations.length();
  }

  boolean endsAt(int iteration) {
    return lastIterations.get(iteration);
  }
}
