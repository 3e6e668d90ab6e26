package io.hierstack.report;

import io.hierstack.internal.Stats;
import io.hierstack.internal.Vectors;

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
   * Candidates whose mean features match those of all candidates. Each in turn is the one that best
   * cancels the error so far (herding), so the error falls as 1 / count, not as its square root.
   *
   * @param features as [candidate][feature]
   */
  static int[] matching(int[] candidates, double[][] features, int count) {
    double[] target = new double[features[0].length];
    for (double[] own : features) {
      Vectors.addScaled(target, 1.0 / features.length, own);
    }
    double[] wanted = new double[target.length];
    double[] nearness = new double[features.length];
    int[] chosen = new int[count];
    for (int j = 0; j < count; j++) {
      Vectors.addScaled(wanted, 1, target);
      for (int c = 0; c < features.length; c++) {
        nearness[c] = 2 * Vectors.dot(wanted, features[c]) - Vectors.dot(features[c], features[c]);
      }
      int best = Stats.argMax(nearness);
      Vectors.addScaled(wanted, -1, features[best]);
      chosen[j] = candidates[best];
    }
    return chosen;
  }
}
