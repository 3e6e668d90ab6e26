package io.hierstack.experiments.election;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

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
    liftEigenvalues(omega);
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
  private static void liftEigenvalues(DMatrixRMaj matrix) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
    if (!eigen.decompose(matrix.copy())) {
      throw new HierstackException("The correlation between states has no eigendecomposition.");
    }
    for (int i = 0; i < matrix.numRows; i++) {
      double shortfall = SMALLEST_EIGENVALUE - eigen.getEigenvalue(i).real;
      if (shortfall > 0) {
        DMatrixRMaj direction = eigen.getEigenVector(i);
        VectorVectorMult_DDRM.addOuterProd(shortfall, direction, direction, matrix);
      }
    }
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
