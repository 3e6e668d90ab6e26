package io.hierstack.auto;

import io.hierstack.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Least squares on a constant and a growing set of features, by Gram-Schmidt. */
final class Span {
  private static final double NEGLIGIBLE = 1e-12;

  private final List<double[]> axes = new ArrayList<>();

  Span(int rows) {
    double[] constant = new double[rows];
    Arrays.fill(constant, 1);
    add(constant);
  }

  /** Does nothing if the feature is a combination of those before it. */
  void add(double[] feature) {
    double[] rest = residuals(feature);
    double squares = Vectors.dot(rest, rest);
    if (squares > NEGLIGIBLE * Vectors.dot(feature, feature)) {
      double length = Math.sqrt(squares);
      Arrays.setAll(rest, i -> rest[i] / length);
      axes.add(rest);
    }
  }

  int size() {
    return axes.size();
  }

  double[] residuals(double[] values) {
    double[] rest = values.clone();
    for (double[] axis : axes) {
      Vectors.addScaled(rest, -Vectors.dot(axis, rest), axis);
    }
    return rest;
  }

  /** The correlation of what the features leave unexplained; zero if they leave nothing. */
  double correlation(double[] a, double[] b) {
    double[] x = residuals(a);
    double[] y = residuals(b);
    double squares = Vectors.dot(x, x) * Vectors.dot(y, y);
    return squares > NEGLIGIBLE ? Vectors.dot(x, y) / Math.sqrt(squares) : 0;
  }
}
