package io.hierstack.engine.jvm;

import io.hierstack.internal.Vectors;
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
  public void addTo(double[] logits, double[] coefficients) {
    int m = 0;
    for (; m + 4 <= columns.length; m += 4) {
      addFour(logits, coefficients, m);
    }
    for (; m < columns.length; m++) {
      Vectors.addScaled(logits, coefficients[m], columns[m], columns[m].length);
    }
  }

  @Override
  public void addGradient(double[] logitGradient, double[] coefficientGradient) {
    int m = 0;
    for (; m + 4 <= columns.length; m += 4) {
      dotFour(logitGradient, coefficientGradient, m);
    }
    for (; m < columns.length; m++) {
      coefficientGradient[m] += Vectors.dot(columns[m], logitGradient);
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

  private void dotFour(double[] logitGradient, double[] coefficientGradient, int m) {
    double[] x0 = columns[m];
    double[] x1 = columns[m + 1];
    double[] x2 = columns[m + 2];
    double[] x3 = columns[m + 3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int i = 0; i < x0.length; i++) {
      double g = logitGradient[i];
      s0 += g * x0[i];
      s1 += g * x1[i];
      s2 += g * x2[i];
      s3 += g * x3[i];
    }
    coefficientGradient[m] += s0;
    coefficientGradient[m + 1] += s1;
    coefficientGradient[m + 2] += s2;
    coefficientGradient[m + 3] += s3;
  }
}
