package io.hierstack.engine.jvm;

import io.hierstack.internal.math.Eigen;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A quadratic in the free coefficients, given by its derivatives at a centre, where it is zero. */
record Quadratic(double[] centre, double[] slope, double[][] curvature) {
  /** For the directions in which the points do not vary. */
  private static final double RIDGE = 1e-9;

  /** With its peak at the centre: any upward curvature is taken out. */
  static Optional<Quadratic> peak(double[] centre, double[][] curvature) {
    double[][] symmetric = symmetric(new DMatrixRMaj(curvature));
    return Eigen.of(symmetric)
        .map(eigen -> eigen.addTo(symmetric, value -> -Math.max(0, value)))
        .map(concave -> new Quadratic(centre, new double[centre.length], concave));
  }

  /** The one whose gradients at some points are nearest to these; both are [point][coefficient]. */
  static Optional<Quadratic> regress(double[][] points, double[][] gradients) {
    double[] centre = means(points);
    double[] slope = means(gradients);
    DMatrixRMaj x = centred(points, centre);
    return solveNormalEquations(x, CommonOps_DDRM.multTransA(x, centred(gradients, slope), null))
        .map(fitted -> new Quadratic(centre, slope, symmetric(fitted)));
  }

  /** The B with X'X B = products. */
  static Optional<DMatrixRMaj> solveNormalEquations(DMatrixRMaj x, DMatrixRMaj products) {
    DMatrixRMaj scatter = CommonOps_DDRM.multTransA(x, x, null);
    for (int i = 0; i < x.numCols; i++) {
      scatter.add(i, i, scatter.get(i, i) > 0 ? RIDGE * scatter.get(i, i) : 1);
    }
    DMatrixRMaj solution = new DMatrixRMaj(products.numRows, products.numCols);
    return CommonOps_DDRM.solveSPD(scatter, products, solution)
        ? Optional.of(solution)
        : Optional.empty();
  }

  /** A score with this added. */
  LogScore addedTo(LogScore other) {
    double[] offset = new double[centre.length];
    double[] pull = new double[centre.length];
    double[] sum = new double[centre.length];
    return (coefficients, gradient) -> {
      double score = other.evaluate(coefficients, gradient);
      coefficients.free().copyTo(offset, 0);
      Vectors.addScaled(offset, -1, centre);
      Vectors.copy(slope, pull);
      for (int i = 0; i < offset.length; i++) {
        Vectors.addScaled(pull, offset[i], curvature[i]);
      }
      gradient.free().copyTo(sum, 0);
      Vectors.addScaled(sum, 1, pull);
      gradient.free().setFrom(sum);
      return score + (Vectors.dot(offset, slope) + Vectors.dot(offset, pull)) / 2;
    };
  }

  private static double[][] symmetric(DMatrixRMaj matrix) {
    double[][] symmetric = new double[matrix.numRows][matrix.numRows];
    for (int i = 0; i < symmetric.length; i++) {
      for (int j = 0; j < symmetric.length; j++) {
        symmetric[i][j] = (matrix.get(i, j) + matrix.get(j, i)) / 2;
      }
    }
    return symmetric;
  }

  static double[] means(double[][] rows) {
    return Arrays.stream(Stats.transpose(rows)).mapToDouble(Stats::mean).toArray();
  }

  private static DMatrixRMaj centred(double[][] rows, double[] means) {
    DMatrixRMaj centred = new DMatrixRMaj(rows);
    Arrays.setAll(centred.data, i -> centred.data[i] - means[i % means.length]);
    return centred;
  }
}
