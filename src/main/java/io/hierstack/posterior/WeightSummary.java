package io.hierstack.posterior;

import io.hierstack.internal.Vectors;

/**
 * The mean and some quantiles of each row's weights, filled in by a {@link WeightPass}.
 *
 * @param means as [model][row]
 * @param quantiles as [probability][model][row]
 */
public record WeightSummary(double[][] means, double[] probabilities, double[][][] quantiles) {
  public static WeightSummary empty(int models, int rows, double[] probabilities) {
    return new WeightSummary(
        new double[models][rows], probabilities, new double[probabilities.length][models][rows]);
  }

  public WeightPass.Visitor visitor(int draws) {
    QuantileFinder finder = new QuantileFinder(draws, probabilities);
    return (rows, weights) -> {
      for (int k = 0; k < weights.length; k++) {
        assign(means[k], rows, Vectors.sum(weights[k], 0, draws) / draws);
        double[] found = finder.find(weights[k]);
        for (int q = 0; q < found.length; q++) {
          assign(quantiles[q][k], rows, found[q]);
        }
      }
    };
  }

  private static void assign(double[] column, int[] rows, double value) {
    for (int row : rows) {
      column[row] = value;
    }
  }
}
