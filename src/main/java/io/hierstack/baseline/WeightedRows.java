package io.hierstack.baseline;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;

/** The checked rows that have weight, each shifted so that its best model scores zero. */
final class WeightedRows {
  /** By model and row. */
  final double[][] shifted;

  final double[] weights;

  /** The weighted sum of what was subtracted from the rows. */
  final double shift;

  WeightedRows(double[][] lpd, double[] rowWeights) {
    int[] kept = rowsWithWeight(lpd, rowWeights);
    shifted = new double[lpd.length][kept.length];
    weights = new double[kept.length];
    double total = 0;
    for (int i = 0; i < kept.length; i++) {
      weights[i] = rowWeights[kept[i]];
      total += weights[i] * shiftRow(lpd, kept[i], i);
    }
    shift = total;
  }

  private double shiftRow(double[][] lpd, int row, int position) {
    double best = Double.NEGATIVE_INFINITY;
    for (double[] model : lpd) {
      best = Math.max(best, model[row]);
    }
    if (!Double.isFinite(best)) {
      throw InputException.of(
          "Row %d: log densities must be finite or -Inf, and at least one finite.", row + 1);
    }
    for (int k = 0; k < lpd.length; k++) {
      shifted[k][position] = lpd[k][row] - best;
    }
    return best;
  }

  private static int[] rowsWithWeight(double[][] lpd, double[] rowWeights) {
    int[] kept = new int[rowWeights.length];
    int count = 0;
    for (int i = 0; i < rowWeights.length; i++) {
      if (!(rowWeights[i] >= 0 && Double.isFinite(rowWeights[i]))) {
        throw InputException.of(
            "Row %d: a weight must be finite and not negative, but is %s.", i + 1, rowWeights[i]);
      }
      if (rowWeights[i] > 0) {
        kept[count++] = i;
      }
    }
    if (lpd.length == 0 || count == 0) {
      throw new InputException("Weights need at least one model, and one row with weight.");
    }
    for (double[] model : lpd) {
      if (model.length != rowWeights.length) {
        throw InputException.of(
            "There are %d row weights, but a model has %d log densities.",
            rowWeights.length, model.length);
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** The shifted densities, off the log scale: at most 1. */
  double[][] densities() {
    double[][] densities = new double[shifted.length][weights.length];
    for (int k = 0; k < shifted.length; k++) {
      for (int i = 0; i < weights.length; i++) {
        densities[k][i] = Math.exp(shifted[k][i]);
      }
    }
    return densities;
  }

  /**
   * Each model's weighted sum of shifted scores. If every model scores -Inf somewhere, those that
   * do so on the fewest rows compete on their other rows: the limit of a floor that sinks.
   */
  double[] totals(double[] rowWeights) {
    double[] totals = new double[shifted.length];
    double[] impossible = new double[shifted.length];
    for (int k = 0; k < shifted.length; k++) {
      double[] scores = shifted[k];
      double total = 0;
      for (int i = 0; i < scores.length; i++) {
        if (scores[i] == Double.NEGATIVE_INFINITY) {
          impossible[k] -= rowWeights[i];
        } else {
          total += rowWeights[i] * scores[i];
        }
      }
      totals[k] = total;
    }
    double least = Stats.max(impossible);
    Arrays.setAll(totals, k -> impossible[k] == least ? totals[k] : Double.NEGATIVE_INFINITY);
    return totals;
  }
}
