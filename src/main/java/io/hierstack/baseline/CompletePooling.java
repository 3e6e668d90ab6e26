package io.hierstack.baseline;

import io.hierstack.common.InputException;
import java.util.Arrays;

/**
 * Classical stacking: the constant weights whose mixture has the largest log score.
 *
 * @param weights on the simplex; exactly zero for a model that adds nothing, and equal for models
 *     with identical densities
 * @param objective the weighted sum of the mixture's log densities, without any penalty
 */
@SuppressWarnings("ArrayRecordComponent") // It only carries the two results.
public record CompletePooling(double[] weights, double objective) {
  /**
   * Finds the optimum, deterministically, and returns only when its conditions hold to 1e-9.
   *
   * @param dirichlet the concentration of a Dirichlet penalty on the weights: 1 for none, more to
   *     pull them together
   */
  public static CompletePooling solve(double[][] lpd, double[] rowWeights, double dirichlet) {
    if (!(dirichlet >= 1 && Double.isFinite(dirichlet))) {
      throw InputException.of(
          "The Dirichlet penalty must be at least 1 (below that there is no optimum), but is %s.",
          dirichlet);
    }
    WeightedRows rows = new WeightedRows(lpd, rowWeights);
    double[][] densities = rows.densities();
    double[] weights =
        dirichlet == 1
            ? new MixtureOptimiser(densities, rows.weights).solve()
            : penalised(densities, rows.weights, dirichlet);
    double[] mixture = MixtureOptimiser.mixture(densities, weights);
    double objective = rows.shift;
    for (int i = 0; i < mixture.length; i++) {
      objective += rows.weights[i] * Math.log(mixture[i]);
    }
    return new CompletePooling(weights, objective);
  }

  /** The penalty equals one more row for each model, which only that model can explain. */
  private static double[] penalised(double[][] densities, double[] rowWeights, double dirichlet) {
    int rows = rowWeights.length;
    double[] weights = Arrays.copyOf(rowWeights, rows + densities.length);
    double[][] extended = new double[densities.length][];
    for (int k = 0; k < densities.length; k++) {
      extended[k] = Arrays.copyOf(densities[k], weights.length);
      extended[k][rows + k] = 1;
      weights[rows + k] = dirichlet - 1;
    }
    return new MixtureOptimiser(extended, weights).solve();
  }
}
