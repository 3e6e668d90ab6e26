package io.hierstack.engine.jvm;

import io.hierstack.encoding.Design;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Roughly how much the rows say about each coefficient: its Fisher information, near the best
 * constant weights. It only shapes the sampler's coordinates, so an error costs time, not accuracy.
 */
final class Information {
  /** Enough for a useless model's weight, and with it its information, to fade. */
  private static final int STEPS = 30;

  /** Coefficients are correlated, so each is less well known than its own curvature suggests. */
  static final double DISCOUNT = 0.1;

  private Information() {}

  /** As [term][logit][coefficient]. */
  static double[][][] of(Problem problem) {
    double[][][] information = Coefficients.zeros(problem.model()).byTerm();
    if (problem.priorOnly()) {
      return information;
    }
    double[][] byRow = byRow(problem);
    int count = problem.inputs().count();
    for (int from = 0; from < count; from += RowBlock.MOST_ROWS) {
      int[] rows = IntStream.range(from, Math.min(count, from + RowBlock.MOST_ROWS)).toArray();
      List<Design> designs = problem.model().designs(problem.inputs().select(rows));
      for (int t = 0; t < information.length; t++) {
        for (int k = 0; k < information[t].length; k++) {
          add(
              designs.get(t),
              Arrays.copyOfRange(byRow[k], from, from + rows.length),
              information[t][k]);
        }
      }
    }
    return information;
  }

  /** The squared derivative of each row's score by each logit, as [model][row]. */
  private static double[][] byRow(Problem problem) {
    double[][] densities = problem.relativeDensities();
    double[] rowWeights = problem.rowWeights();
    double[] weights = new double[densities.length];
    Arrays.fill(weights, 1.0 / weights.length);
    double[] ratios = new double[rowWeights.length];
    for (int step = 0; step < STEPS; step++) {
      Parallel.checkInterrupt();
      Vectors.divide(rowWeights, mixture(densities, weights), ratios, ratios.length);
      for (int k = 0; k < weights.length; k++) {
        weights[k] *= Vectors.dot(densities[k], ratios) / ratios.length;
      }
    }
    double[] mixture = mixture(densities, weights);
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < mixture.length; i++) {
        double slope = weights[k] * (densities[k][i] / mixture[i] - 1);
        densities[k][i] = DISCOUNT * rowWeights[i] * slope * slope;
      }
    }
    return densities;
  }

  private static double[] mixture(double[][] densities, double[] weights) {
    double[] mixture = new double[densities[0].length];
    // A row that is left out may rest on a model whose weight has vanished.
    Arrays.fill(mixture, 1e-100);
    for (int k = 0; k < weights.length; k++) {
      Vectors.addScaled(mixture, weights[k], densities[k]);
    }
    return mixture;
  }

  private static double[] add(Design design, double[] byRow, double[] information) {
    // Shared slopes have no scale to centre them on.
    return design.match(
        indexed -> addByIndex(indexed.index(), byRow, information),
        dense -> addByColumn(dense.columns(), byRow, information),
        shared -> information);
  }

  private static double[] addByIndex(int[] index, double[] byRow, double[] information) {
    for (int i = 0; i < byRow.length; i++) {
      information[index[i]] += byRow[i];
    }
    return information;
  }

  private static double[] addByColumn(double[][] columns, double[] byRow, double[] information) {
    double[] weighted = new double[byRow.length];
    for (int m = 0; m < columns.length; m++) {
      Vectors.multiply(columns[m], byRow, weighted, byRow.length);
      information[m] += Vectors.dot(columns[m], weighted);
    }
    return information;
  }
}
