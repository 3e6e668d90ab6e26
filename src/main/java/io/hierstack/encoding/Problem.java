package io.hierstack.encoding;

import io.hierstack.internal.math.Vectors;
import io.hierstack.model.LogDensities;
import java.util.Arrays;

/**
 * What an engine samples: a weight model, and the training rows that score it.
 *
 * @param rowWeights each row's power in the likelihood; they average one
 * @param priorOnly whether to leave the likelihood out
 */
public record Problem(
    WeightModel model,
    Inputs inputs,
    LogDensities densities,
    double[] rowWeights,
    boolean priorOnly) {

  public Problem {
    double[][] absent =
        new double[densities.hasGaps() ? densities.models().size() : 0][densities.rowCount()];
    for (int k = 0; k < absent.length; k++) {
      for (int row = 0; row < absent[k].length; row++) {
        absent[k][row] = densities.isPresent(row, k) ? 0 : 1;
      }
    }
    inputs = inputs.without(absent);
  }

  /** A log density less its row's largest, so that adding a constant to a row changes nothing. */
  public double[][] relativeLogDensities() {
    double[][] byModel = densities.byModel();
    for (int row = 0; row < densities.rowCount(); row++) {
      double best = densities.best(row);
      for (double[] column : byModel) {
        column[row] -= best;
      }
    }
    return byModel;
  }

  /** Their exponentials, so that each row's largest is one. */
  public double[][] relativeDensities() {
    double[][] byModel = relativeLogDensities();
    for (double[] column : byModel) {
      Arrays.setAll(column, row -> Math.exp(column[row]));
    }
    return byModel;
  }

  /** Adds a row's density under weights given as [model][draw], relative to its best model's. */
  public void addMixture(int row, double[][] weights, double[] byDraw) {
    double best = densities.best(row);
    for (int k = 0; k < weights.length; k++) {
      Vectors.addScaled(byDraw, Math.exp(densities.get(row, k) - best), weights[k]);
    }
  }
}
