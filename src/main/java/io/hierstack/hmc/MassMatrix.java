package io.hierstack.hmc;

import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/**
 * The inverse mass matrix A A', kept as the map {@code x = A y} from whitened coordinates. A is a
 * diagonal scaling, after a stretch along a few orthonormal directions; applying it costs the
 * dimension times their number.
 */
record MassMatrix(double[] scales, double[][] directions, double[] stretches) {
  static MassMatrix unit(int dimension) {
    double[] ones = new double[dimension];
    Arrays.fill(ones, 1);
    return diagonal(ones);
  }

  static MassMatrix diagonal(double[] scales) {
    return new MassMatrix(scales, new double[0][], new double[0]);
  }

  void toOriginal(double[] whitened, double[] original) {
    Vectors.copy(whitened, original);
    stretch(original, false);
    Vectors.multiply(original, scales, original, scales.length);
  }

  void whitenGradient(double[] original, double[] whitened) {
    Vectors.multiply(original, scales, whitened, scales.length);
    stretch(whitened, false);
  }

  double[] whiten(double[] original) {
    double[] whitened = new double[scales.length];
    Vectors.divide(original, scales, whitened, scales.length);
    stretch(whitened, true);
    return whitened;
  }

  double[] originalGradient(double[] whitened) {
    double[] original = whitened.clone();
    stretch(original, true);
    Vectors.divide(original, scales, original, scales.length);
    return original;
  }

  private void stretch(double[] vector, boolean undo) {
    for (int r = 0; r < directions.length; r++) {
      double factor = undo ? 1 / stretches[r] : stretches[r];
      Vectors.addScaled(vector, (factor - 1) * Vectors.dot(directions[r], vector), directions[r]);
    }
  }
}
