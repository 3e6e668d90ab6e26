package io.hierstack.experiments.election;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.math.Eigen;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The correlation between states, judged by their votes and their people. */
final class Omega {
  private static final double SHARE_OF_ONES = 0.25;
  private static final double SMALLEST_EIGENVALUE = 1e-6;

  private Omega() {}

  /** From {@code traits[trait][state]}; every trait must vary. */
  static DMatrixRMaj of(double[][] traits) {
    double[][] scaled = Arrays.stream(traits).map(Omega::minMaxScaled).toArray(double[][]::new);
    double[][] profiles =
        Arrays.stream(Stats.transpose(scaled)).map(Omega::centred).toArray(double[][]::new);
    DMatrixRMaj omega = new DMatrixRMaj(profiles.length, profiles.length);
    CommonOps_DDRM.multOuter(new DMatrixRMaj(profiles), omega);
    scaleToUnitDiagonal(omega);
    CommonOps_DDRM.apply(omega, r -> (1 - SHARE_OF_ONES) * Math.max(r, 0) + SHARE_OF_ONES);
    omega = new DMatrixRMaj(withEigenvaluesLifted(omega.get2DData()));
    scaleToUnitDiagonal(omega);
    return omega;
  }

  private static double[] minMaxScaled(double[] x) {
    double min = Arrays.stream(x).min().orElseThrow();
    double range = Stats.max(x) - min;
    return Arrays.stream(x).map(value -> (value - min) / range).toArray();
  }

  private static double[] centred(double[] x) {
    double mean = Stats.mean(x);
    return Arrays.stream(x).map(value -> value - mean).toArray();
  }

  /** Nine traits cannot give 51 states full rank, and clipping at zero adds negative directions. */
  private static double[][] withEigenvaluesLifted(double[][] matrix) {
    return Eigen.of(matrix)
        .orElseThrow(
            () ->
                new HierstackException("The correlation between states has no eigendecomposition."))
        .addTo(matrix, value -> Math.max(0, SMALLEST_EIGENVALUE - value));
  }

  private static void scaleToUnitDiagonal(DMatrixRMaj matrix) {
    for (int i = 0; i < matrix.numRows; i++) {
      for (int j = i + 1; j < matrix.numRows; j++) {
        double correlation = matrix.get(i, j) / Math.sqrt(matrix.get(i, i) * matrix.get(j, j));
        matrix.set(i, j, correlation);
        matrix.set(j, i, correlation);
      }
      matrix.set(i, i, 1);
    }
  }
}
