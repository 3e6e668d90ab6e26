package io.hierstack.internal.math;

/**
 * Cholesky factors of small matrices held as rows. EJML's would copy in and out on every gradient,
 * and would not say at which row a matrix fails.
 */
public final class Cholesky {
  private Cholesky() {}

  /**
   * Overwrites the lower triangle with its factor.
   *
   * @return the first row whose pivot is not above {@code smallestPivot}, or -1 if there is none
   */
  public static int factorInPlace(double[][] lower, double smallestPivot) {
    for (int i = 0; i < lower.length; i++) {
      double[] row = lower[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Vectors.dot(row, lower[j], j)) / lower[j][j];
      }
      double pivot = row[i] - Vectors.dot(row, row, i);
      if (!(pivot > smallestPivot)) {
        return i;
      }
      row[i] = Math.sqrt(pivot);
    }
    return -1;
  }

  /** The x for which {@code L L' x = b}. */
  public static double[] solve(double[][] lower, double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - Vectors.dot(lower[i], x, i)) / lower[i][i];
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      Vectors.addScaled(x, -x[i], lower[i], i);
    }
    return x;
  }

  /** {@code out = L z}. */
  public static void times(double[][] lower, double[] z, double[] out) {
    for (int i = 0; i < lower.length; i++) {
      out[i] = Vectors.dot(lower[i], z, i + 1);
    }
  }

  /** {@code out += L' g}. */
  public static void addTransposeTimes(double[][] lower, double[] g, double[] out) {
    for (int i = 0; i < lower.length; i++) {
      Vectors.addScaled(out, g[i], lower[i], i + 1);
    }
  }
}
