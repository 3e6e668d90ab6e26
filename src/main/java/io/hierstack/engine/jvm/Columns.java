package io.hierstack.engine.jvm;

import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/** A dense design. Its columns go four at a time, which quarters the passes over the logits. */
final class Columns implements BlockDesign {
  private final double[][] columns;
  private final double[] largest;

  Columns(double[][] columns) {
    this.columns = columns;
    this.largest = Arrays.stream(columns).mapToDouble(Vectors::largestMagnitude).toArray();
  }

  @Override
  public void addTo(int logit, double[] logits, double[] coefficients) {
    int m = 0;
    for (; m + 4 <= columns.length; m += 4) {
      addFour(logits, coefficients, m);
    }
    for (; m < columns.length; m++) {
      Vectors.addScaled(logits, coefficients[m], columns[m], columns[m].length);
    }
  }

  @Override
  public void addGradient(double[][] slopes, double[][] gradient) {
    int m = 0;
    for (; m + 4 <= columns.length; m += 4) {
      for (int k = 0; k < gradient.length; k += 2) {
        dotFourByTwo(slopes, gradient, m, k);
      }
    }
    for (; m < columns.length; m++) {
      for (int k = 0; k < gradient.length; k++) {
        gradient[k][m] += Vectors.dot(columns[m], slopes[k]);
      }
    }
  }

  @Override
  public double bound(double[] coefficients) {
    double bound = 0;
    for (int m = 0; m < largest.length; m++) {
      bound += largest[m] * Math.abs(coefficients[m]);
    }
    return bound;
  }

  private void addFour(double[] logits, double[] coefficients, int m) {
    double[] x0 = columns[m];
    double[] x1 = columns[m + 1];
    double[] x2 = columns[m + 2];
    double[] x3 = columns[m + 3];
    double b0 = coefficients[m];
    double b1 = coefficients[m + 1];
    double b2 = coefficients[m + 2];
    double b3 = coefficients[m + 3];
    for (int i = 0; i < x0.length; i++) {
      logits[i] += b0 * x0[i] + b1 * x1[i] + b2 * x2[i] + b3 * x3[i];
    }
  }

  /**
   * C2 cannot vectorise sums, but eight at once keep the adders busy. A last, odd logit is summed
   * twice, which takes no longer than once.
   */
  private void dotFourByTwo(double[][] slopes, double[][] gradient, int m, int k) {
    double[] x0 = columns[m];
    double[] x1 = columns[m + 1];
    double[] x2 = columns[m + 2];
    double[] x3 = columns[m + 3];
    boolean paired = k + 1 < gradient.length;
    double[] g = slopes[k];
    double[] h = paired ? slopes[k + 1] : g;
    double g0 = 0;
    double g1 = 0;
    double g2 = 0;
    double g3 = 0;
    double h0 = 0;
    double h1 = 0;
    double h2 = 0;
    double h3 = 0;
    for (int i = 0; i < x0.length; i++) {
      g0 += g[i] * x0[i];
      g1 += g[i] * x1[i];
      g2 += g[i] * x2[i];
      g3 += g[i] * x3[i];
      h0 += h[i] * x0[i];
      h1 += h[i] * x1[i];
      h2 += h[i] * x2[i];
      h3 += h[i] * x3[i];
    }
    addAt(gradient[k], m, g0, g1, g2, g3);
    if (paired) {
      addAt(gradient[k + 1], m, h0, h1, h2, h3);
    }
  }

  private static void addAt(double[] y, int m, double a, double b, double c, double d) {
    y[m] += a;
    y[m + 1] += b;
    y[m + 2] += c;
    y[m + 3] += d;
  }
}
