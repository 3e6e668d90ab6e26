package io.hierstack.hmc;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The few directions in which some series vary most, found with no matrix of their dimension. */
final class Subspace {
  private static final int POWER_ITERATIONS = 3;

  private Subspace() {}

  /**
   * Orthonormal rows that span about the {@code each} leading principal directions of every set of
   * series, which are [coordinate][draw]; or the whole space, if that is hardly larger.
   */
  static double[][] leading(List<double[][]> sets, int each) {
    int dimension = sets.get(0).length;
    if (dimension <= (sets.size() + 1) * each) {
      double[][] identity = new double[dimension][dimension];
      for (int i = 0; i < dimension; i++) {
        identity[i][i] = 1;
      }
      return identity;
    }
    List<double[][]> found = Parallel.map(sets.size(), s -> leading(sets.get(s), each));
    return orthonormal(found.stream().flatMap(Arrays::stream).toArray(double[][]::new));
  }

  /** A B. */
  static double[][] product(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b.length == 0 ? 0 : b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        if (a[i][j] != 0) {
          Vectors.addScaled(product[i], a[i][j], b[j]);
        }
      }
    }
    return product;
  }

  /** Subspace iteration, from evenly spaced draws. */
  private static double[][] leading(double[][] series, int count) {
    double[][] draws = Stats.transpose(series);
    double[][] basis = new double[count][];
    Arrays.setAll(basis, r -> draws[(int) ((long) r * draws.length / count)].clone());
    for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      basis = orthonormal(product(product(basis, series), draws));
    }
    return basis;
  }

  /** Gram-Schmidt, in place. It drops a row that the earlier ones nearly span. */
  private static double[][] orthonormal(double[][] rows) {
    List<double[]> kept = new ArrayList<>();
    for (double[] row : rows) {
      double before = Vectors.dot(row, row);
      // Rounding spoils the first pass for a row of which little is left.
      for (int pass = 0; pass < 2; pass++) {
        kept.forEach(earlier -> Vectors.addScaled(row, -Vectors.dot(row, earlier), earlier));
      }
      double after = Vectors.dot(row, row);
      if (after > 1e-16 * before) {
        double length = Math.sqrt(after);
        Arrays.setAll(row, i -> row[i] / length);
        kept.add(row);
      }
    }
    return kept.toArray(double[][]::new);
  }
}
