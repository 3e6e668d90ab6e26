package io.hierstack.report;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/** Chooses a few rows to stand for many in an average. A row may be chosen more than once. */
final class Representatives {
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private Representatives() {}

  /** More models need more rows, because each may have weight in only a few of them. */
  static int countFor(int models) {
    return Math.max(24, 4 * models);
  }

  /**
   * One row from each of this many equal slices of the rows' shares, which sum to one. The place
   * within a slice varies, so that a table in a periodic order is sampled fairly.
   */
  static int[] spread(int[] rows, double[] shares, int count) {
    int[] chosen = new int[count];
    int next = 0;
    double covered = shares[0];
    for (int j = 0; j < count; j++) {
      double target = (j + (j + 1) * GOLDEN_RATIO % 1) / count;
      while (covered < target && next < rows.length - 1) {
        covered += shares[++next];
      }
      chosen[j] = rows[next];
    }
    return chosen;
  }

  /**
   * Candidates whose weights match those of all, in their mean and in their variety. Candidates are
   * lined up by their leading model and its weight, and cut into equal strata. Each stratum gives
   * the one that is nearest to its mean plus the error of the choices so far.
   *
   * @param weights as [candidate][model]; there are at least {@code count} candidates
   */
  static int[] matching(int[] candidates, double[][] weights, int count) {
    double[] keys = new double[candidates.length];
    for (int c = 0; c < keys.length; c++) {
      keys[c] = Stats.argMax(weights[c]) + Stats.max(weights[c]);
    }
    int[] order = Picks.descending(keys);
    double[] wanted = new double[weights[0].length];
    int[] chosen = new int[count];
    for (int j = 0; j < count; j++) {
      int[] stratum =
          Arrays.copyOfRange(order, j * order.length / count, (j + 1) * order.length / count);
      for (int c : stratum) {
        Vectors.addScaled(wanted, 1.0 / stratum.length, weights[c]);
      }
      double[] nearness = new double[stratum.length];
      for (int i = 0; i < stratum.length; i++) {
        double[] own = weights[stratum[i]];
        nearness[i] = 2 * Vectors.dot(wanted, own) - Vectors.dot(own, own);
      }
      int best = stratum[Stats.argMax(nearness)];
      Vectors.addScaled(wanted, -1, weights[best]);
      chosen[j] = candidates[best];
    }
    return chosen;
  }
}
