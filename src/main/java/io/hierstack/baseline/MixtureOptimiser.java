package io.hierstack.baseline;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Maximises the mean log density of a mixture by Newton's method.
 *
 * <p>It minimises {@code sum(w) - mean(log(mixture))} over {@code w >= 0}, whose optimum lies on
 * the simplex by itself. So each step is a quadratic programme with bounds alone, which gives exact
 * zeros and needs the Hessian only for the models that have weight.
 */
final class MixtureOptimiser {
  private static final double TOLERANCE = 1e-9;
  private static final int MOST_STEPS = 2000;

  /**
   * While no row's density falls by more than this share, -log(1 + u) stays below -u + 0.88 u², so
   * a Newton step is certain to improve the objective and needs no line search.
   */
  private static final double LARGEST_FALL = 0.6;

  private final double[][] densities;
  private final double[] shares;

  MixtureOptimiser(double[][] densities, double[] rowWeights) {
    this.densities = densities;
    this.shares = rowWeights.clone();
    normalise(shares);
  }

  /** Each row's density under these weights. */
  static double[] mixture(double[][] densities, double[] weights) {
    double[] mixture = new double[densities[0].length];
    for (int k = 0; k < densities.length; k++) {
      if (weights[k] != 0) {
        Vectors.addScaled(mixture, weights[k], densities[k]);
      }
    }
    return mixture;
  }

  double[] solve() {
    double[] weights = new double[densities.length];
    Arrays.fill(weights, 1.0 / weights.length);
    double[] slopes = new double[shares.length];
    double[] curvatures = new double[shares.length];
    for (int step = 0; step < MOST_STEPS; step++) {
      Parallel.checkInterrupt();
      double[] mixture = mixture(densities, weights);
      Vectors.divide(shares, mixture, slopes, slopes.length);
      double[] ratios = new double[weights.length];
      for (int k = 0; k < ratios.length; k++) {
        ratios[k] = Vectors.dot(densities[k], slopes);
      }
      if (isOptimal(weights, ratios)) {
        shareAmongCopies(weights, ratios);
        return weights;
      }
      Vectors.divide(slopes, mixture, curvatures, slopes.length);
      advance(weights, mixture, newtonTarget(ratios, curvatures));
    }
    throw new HierstackException(
        "Complete pooling did not reach its optimum. Check the row weights for extreme values,"
            + " or add a Dirichlet penalty.");
  }

  /** No model's mean density relative to the mixture exceeds 1, and those with weight reach it. */
  private static boolean isOptimal(double[] weights, double[] ratios) {
    for (int k = 0; k < weights.length; k++) {
      double excess = ratios[k] - 1;
      if (!((weights[k] > 0 ? Math.abs(excess) : excess) <= TOLERANCE)) {
        return false;
      }
    }
    return true;
  }

  private double[] newtonTarget(double[] ratios, double[] curvatures) {
    // The gradient is 1 - ratios, and the Hessian times the current weights is the ratios.
    double[] linear = new double[ratios.length];
    for (int k = 0; k < linear.length; k++) {
      linear[k] = 2 * ratios[k] - 1;
    }
    return new NonNegativeQuadratic(densities, curvatures, linear).solve();
  }

  private void advance(double[] weights, double[] mixture, double[] target) {
    double[] proposed = mixture(densities, target);
    double fall = LARGEST_FALL;
    for (int i = 0; i < mixture.length; i++) {
      fall = Math.max(fall, 1 - proposed[i] / mixture[i]);
    }
    double step = LARGEST_FALL / fall;
    for (int k = 0; k < weights.length; k++) {
      weights[k] = (1 - step) * weights[k] + step * target[k];
    }
    normalise(weights);
  }

  /** Any split between identical models is optimal; only the even one ignores their order. */
  private void shareAmongCopies(double[] weights, double[] ratios) {
    for (int k = 0; k < weights.length; k++) {
      for (int j = 0; j < k; j++) {
        if (weights[j] != weights[k] && ratios[j] == ratios[k]) {
          shareWithCopiesOf(k, weights);
          break;
        }
      }
    }
  }

  private void shareWithCopiesOf(int model, double[] weights) {
    int[] copies =
        IntStream.range(0, weights.length)
            .filter(j -> Arrays.equals(densities[j], densities[model]))
            .toArray();
    double each = Arrays.stream(copies).mapToDouble(j -> weights[j]).sum() / copies.length;
    for (int copy : copies) {
      weights[copy] = each;
    }
  }

  private static void normalise(double[] values) {
    double total = Stats.sum(values);
    for (int i = 0; i < values.length; i++) {
      values[i] /= total;
    }
  }
}
