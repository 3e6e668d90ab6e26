package io.hierstack.baseline;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Weights in proportion to exp(elpd), as in Yao, Vehtari, Simpson and Gelman (2018). */
public final class PseudoBma {
  private PseudoBma() {}

  /**
   * The softmax of the models' weighted totals. If every total is -Inf, the models that are
   * impossible on the fewest rows share the weight.
   */
  public static double[] weights(double[][] lpd, double[] rowWeights) {
    WeightedRows rows = new WeightedRows(lpd, rowWeights);
    return Stats.softmax(rows.totals(rows.weights));
  }

  /** The weights by Bayesian-bootstrap replicate and model. Their mean is pseudo-BMA+. */
  public static double[][] bootstrap(
      double[][] lpd, double[] rowWeights, int replicates, long seed) {
    if (replicates < 1) {
      throw new InputException("The bootstrap needs at least 1 replicate, not " + replicates + ".");
    }
    WeightedRows rows = new WeightedRows(lpd, rowWeights);
    return Parallel.map(
            replicates, r -> Stats.softmax(rows.totals(resample(rows.weights, seed, r))))
        .toArray(double[][]::new);
  }

  /** The row weights times a flat Dirichlet draw, with their total kept. */
  private static double[] resample(double[] rowWeights, long seed, int replicate) {
    ContinuousSampler exponential = ZigguratSampler.Exponential.of(Seeds.stream(seed, replicate));
    double[] weights = new double[rowWeights.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = rowWeights[i] * exponential.sample();
    }
    double scale = Stats.sum(rowWeights) / Stats.sum(weights);
    for (int i = 0; i < weights.length; i++) {
      weights[i] *= scale;
    }
    return weights;
  }
}
