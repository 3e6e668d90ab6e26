package io.hierstack.hmc;

import io.hierstack.internal.math.Vectors;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenvalues of a positive definite matrix, and an eigenvector for each. */
record Spectrum(double[] values, double[][] vectors) {
  /** Empty when rounding has left the matrix other than positive definite. */
  static Optional<Spectrum> of(double[][] symmetric) {
    int size = symmetric.length;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(new DMatrixRMaj(symmetric))) {
      return Optional.empty();
    }
    double[] values = new double[size];
    double[][] vectors = new double[size][];
    for (int r = 0; r < size; r++) {
      values[r] = eigen.getEigenvalue(r).real;
      DMatrixRMaj vector = eigen.getEigenVector(r);
      if (vector == null || !(values[r] > 0)) {
        return Optional.empty();
      }
      vectors[r] = vector.data;
    }
    return Optional.of(new Spectrum(values, vectors));
  }

  /** The matrix raised to a power. */
  double[][] power(double exponent) {
    double[][] result = new double[values.length][values.length];
    for (int r = 0; r < values.length; r++) {
      double factor = Math.pow(values[r], exponent);
      for (int i = 0; i < values.length; i++) {
        Vectors.addScaled(result[i], factor * vectors[r][i], vectors[r]);
      }
    }
    return result;
  }
}
