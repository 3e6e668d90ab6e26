package io.hierstack.internal.math;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenvalues of a symmetric matrix, and an eigenvector for each. */
public record Eigen(double[] values, double[][] vectors) {
  /** Empty if the matrix is not finite, or the search does not converge. */
  public static Optional<Eigen> of(double[][] symmetric) {
    int size = symmetric.length;
    DMatrixRMaj matrix = new DMatrixRMaj(symmetric);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (MatrixFeatures_DDRM.hasUncountable(matrix) || !eigen.decompose(matrix)) {
      return Optional.empty();
    }
    Eigen found = new Eigen(new double[size], new double[size][]);
    Arrays.setAll(found.values, r -> eigen.getEigenvalue(r).real);
    Arrays.setAll(found.vectors, r -> Arrays.copyOf(eigen.getEigenVector(r).data, size));
    return Optional.of(found);
  }

  /** Also empty when rounding has left the matrix other than positive definite. */
  public static Optional<Eigen> ofPositive(double[][] symmetric) {
    return of(symmetric).filter(eigen -> Arrays.stream(eigen.values).allMatch(value -> value > 0));
  }

  /** The matrix raised to a power. */
  public double[][] power(double exponent) {
    return addTo(new double[values.length][values.length], value -> Math.pow(value, exponent));
  }

  /** Adds the matrix that has the same eigenvectors, and this function of each eigenvalue. */
  public double[][] addTo(double[][] matrix, DoubleUnaryOperator function) {
    for (int r = 0; r < values.length; r++) {
      double factor = function.applyAsDouble(values[r]);
      for (int i = 0; i < values.length && factor != 0; i++) {
        Vectors.addScaled(matrix[i], factor * vectors[r][i], vectors[r]);
      }
    }
    return matrix;
  }
}
