package io.hierstack.engine.jvm;

import java.util.Arrays;

/** A dense design for each logit. */
final class LogitColumns implements BlockDesign {
  private final Columns[] byLogit;

  /** From columns as [coefficient][logit][input]. */
  LogitColumns(double[][][] columns) {
    byLogit = new Columns[columns[0].length];
    Arrays.setAll(
        byLogit, k -> new Columns(Arrays.stream(columns).map(m -> m[k]).toArray(double[][]::new)));
  }

  @Override
  public void addTo(int logit, double[] logits, double[] coefficients) {
    byLogit[logit].addTo(logit, logits, coefficients);
  }

  @Override
  public void addGradient(double[][] slopes, double[][] gradient) {
    for (int k = 0; k < gradient.length; k++) {
      byLogit[k].addGradient(new double[][] {slopes[k]}, new double[][] {gradient[k]});
    }
  }

  @Override
  public double bound(double[] coefficients) {
    double bound = 0;
    for (Columns columns : byLogit) {
      bound = Math.max(bound, columns.bound(coefficients));
    }
    return bound;
  }
}
