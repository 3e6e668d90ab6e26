package io.hierstack.trees;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Grows one tree by Newton's method, taking the best of a few random splits at each node. Gradients
 * of a log score are mostly noise, which a search of every split would fit.
 */
final class Grower {
  /** With more, a row's derivatives span cache lines, so they are summed row by row. */
  private static final int FEW_OUTPUTS = 8;

  private final RowSet set;
  private final float[] derivatives;
  private final UniformRandomProvider random;
  private final int outputs;
  private final Growth growth;

  /** For each row, the derivatives are every output's gradient and then every curvature. */
  Grower(RowSet set, float[] derivatives, Growth growth, UniformRandomProvider random) {
    this.set = set;
    this.derivatives = derivatives;
    this.random = random;
    this.outputs = set.x.outputs();
    this.growth = growth;
  }

  Tree grow() {
    return grow(0, set.rows.length, total(set.rows, set.rows.length), 0);
  }

  private Tree grow(int from, int to, double[] total, int depth) {
    Choice best =
        depth < growth.deepest() && to - from >= 2 * growth.smallestLeaf()
            ? choose(from, to, total)
            : null;
    if (best == null) {
      byte[] values = new byte[outputs];
      for (int q = 0; q < outputs; q++) {
        long units =
            Math.round(
                growth.rate() * total[q] / (total[outputs + q] + growth.penalty()) / Tree.UNIT);
        values[q] = (byte) Math.max(-Byte.MAX_VALUE, Math.min(Byte.MAX_VALUE, units));
      }
      return new Tree.Leaf(values);
    }
    int middle = set.partition(best.split, from, to);
    return new Tree.Fork(
        best.split,
        grow(from, middle, best.left, depth + 1),
        grow(middle, to, best.right, depth + 1));
  }

  private record Choice(Cut split, double[] left, double[] right, double gain) {}

  private @Nullable Choice choose(int from, int to, double[] total) {
    Choice best = null;
    int[] picked = new int[(to - from) / 2 + 1];
    for (int attempt = 0; attempt < growth.tries(); attempt++) {
      Cut split = Cut.random(set.x, set.rows[from + random.nextInt(to - from)], random);
      int lefts = split.mark(set.x, set.rows, from, to, set.left);
      int fewer = Math.min(lefts, to - from - lefts);
      if (fewer < growth.smallestLeaf()) {
        continue;
      }
      // Only the smaller side is summed.
      int flip = fewer == lefts ? 0 : 1;
      for (int j = from, count = 0; j < to; j++) {
        picked[count] = set.rows[j];
        count += set.left[j] ^ flip;
      }
      double[] small = total(picked, fewer);
      double[] large = new double[total.length];
      Arrays.setAll(large, q -> total[q] - small[q]);
      double gain = gain(small) + gain(large);
      if (best == null || gain > best.gain) {
        best = new Choice(split, flip == 0 ? small : large, flip == 0 ? large : small, gain);
      }
    }
    return best;
  }

  private double[] total(int[] rows, int count) {
    int width = 2 * outputs;
    double[] total = new double[width];
    if (outputs > FEW_OUTPUTS) {
      float[] sums = new float[width];
      for (int j = 0; j < count; j++) {
        int at = rows[j] * width;
        for (int q = 0; q < width; q++) {
          sums[q] += derivatives[at + q];
        }
      }
      Arrays.setAll(total, q -> sums[q]);
      return total;
    }
    for (int q = 0; q < outputs; q++) {
      float gradient = 0;
      float curvature = 0;
      for (int j = 0; j < count; j++) {
        int at = rows[j] * width + q;
        gradient += derivatives[at];
        curvature += derivatives[at + outputs];
      }
      total[q] = gradient;
      total[outputs + q] = curvature;
    }
    return total;
  }

  private double gain(double[] total) {
    double gain = 0;
    for (int q = 0; q < outputs; q++) {
      gain += total[q] * total[q] / (total[outputs + q] + growth.penalty());
    }
    return gain;
  }
}
