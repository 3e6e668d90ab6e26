package io.hierstack.baseline;

import io.hierstack.internal.math.Stats;

/** Model selection, written as weights. */
public final class Selection {
  private Selection() {}

  /**
   * One for the first model with the largest weighted total, zero for the others. If every total is
   * -Inf, the model that is impossible on the fewest rows wins.
   */
  public static double[] weights(double[][] lpd, double[] rowWeights) {
    WeightedRows rows = new WeightedRows(lpd, rowWeights);
    double[] weights = new double[lpd.length];
    weights[Stats.argMax(rows.totals(rows.weights))] = 1;
    return weights;
  }
}
