package io.hierstack.baseline;

import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;

/**
 * Minimises {@code y'Hy / 2 - b'y} over {@code y >= 0} by the active-set method of Lawson and
 * Hanson, for {@code H = A diag(c) A'}. Variables are freed one at a time, so H and its Cholesky
 * factor are built only for the few that end up positive.
 */
final class NonNegativeQuadratic {
  private static final double TOLERANCE = 1e-11;

  /** Keeps the factor defined for near-duplicates; the long step then ends at a bound. */
  private static final double SMALLEST_RELATIVE_PIVOT = 1e-13;

  private final double[][] vectors;
  private final double[] curvatures;
  private final double[] linear;
  private final double[] solution;
  private final double[][] hessian;
  private final double[][] factor;
  private final int[] free;
  private int freeCount;

  /** Takes the rows of A, then c, then b. */
  NonNegativeQuadratic(double[][] vectors, double[] curvatures, double[] linear) {
    this.vectors = vectors;
    this.curvatures = curvatures;
    this.linear = linear;
    solution = new double[linear.length];
    hessian = new double[linear.length][];
    factor = new double[linear.length][];
    free = new int[linear.length];
  }

  double[] solve() {
    // Rounding could make the method cycle; the caller checks the answer either way.
    for (int round = 0; round < 4 * linear.length + 20; round++) {
      Parallel.checkInterrupt();
      double[] descent = descent();
      int entering = steepestAtBound(descent);
      if (entering < 0) {
        break;
      }
      release(entering);
      while (!moveTowardsMinimum(descent)) {
        bindZeros();
        descent = descent();
      }
    }
    return solution;
  }

  /** The negative gradient, b - Hy. */
  private double[] descent() {
    double[] descent = linear.clone();
    for (int f = 0; f < freeCount; f++) {
      Vectors.addScaled(descent, -solution[free[f]], hessian[free[f]]);
    }
    return descent;
  }

  private int steepestAtBound(double[] descent) {
    int steepest = -1;
    for (int k = 0; k < descent.length; k++) {
      if (solution[k] == 0 && descent[k] > (steepest < 0 ? TOLERANCE : descent[steepest])) {
        steepest = k;
      }
    }
    return steepest;
  }

  /** Frees a variable, which adds a row to the Cholesky factor. */
  private void release(int variable) {
    double[] column = hessianColumn(variable);
    double[] row = forwardSolve(column);
    double pivot = column[variable] - Vectors.dot(row, row, freeCount);
    row[freeCount] = Math.sqrt(Math.max(pivot, SMALLEST_RELATIVE_PIVOT * column[variable]));
    factor[freeCount] = row;
    free[freeCount++] = variable;
  }

  private double[] hessianColumn(int variable) {
    if (hessian[variable] == null) {
      double[] scaled = new double[curvatures.length];
      Vectors.multiply(vectors[variable], curvatures, scaled, scaled.length);
      double[] column = new double[linear.length];
      for (int k = 0; k < column.length; k++) {
        column[k] = hessian[k] != null ? hessian[k][variable] : Vectors.dot(vectors[k], scaled);
      }
      hessian[variable] = column;
    }
    return hessian[variable];
  }

  /** Solves with the factor for the free entries of a vector, leaving room for one more. */
  private double[] forwardSolve(double[] byVariable) {
    double[] x = new double[freeCount + 1];
    for (int f = 0; f < freeCount; f++) {
      x[f] = (byVariable[free[f]] - Vectors.dot(factor[f], x, f)) / factor[f][f];
    }
    return x;
  }

  /** Moves the free variables, and tells whether they all got there without meeting zero. */
  private boolean moveTowardsMinimum(double[] descent) {
    double[] direction = forwardSolve(descent);
    double step = 1;
    int blocking = -1;
    for (int f = freeCount - 1; f >= 0; f--) {
      direction[f] /= factor[f][f];
      Vectors.addScaled(direction, -direction[f], factor[f], f);
      if (solution[free[f]] + step * direction[f] <= 0) {
        step = direction[f] == 0 ? step : -solution[free[f]] / direction[f];
        blocking = f;
      }
    }
    for (int f = 0; f < freeCount; f++) {
      solution[free[f]] = f == blocking ? 0 : Math.max(0, solution[free[f]] + step * direction[f]);
    }
    return blocking < 0;
  }

  /** Takes the variables at zero out of the free set, and refactors from the first of them on. */
  private void bindZeros() {
    int before = freeCount;
    freeCount = 0;
    while (solution[free[freeCount]] > 0) {
      freeCount++;
    }
    for (int f = freeCount; f < before; f++) {
      if (solution[free[f]] > 0) {
        release(free[f]);
      }
    }
  }
}
