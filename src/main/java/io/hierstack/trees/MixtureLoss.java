package io.hierstack.trees;

import java.util.Arrays;

/** The models' densities in the training rows, and the log score of logits on them. */
public final class MixtureLoss {
  private static final int EM_STEPS = 60;

  /** No weight underflows, so no row's mixture is zero. */
  private static final double LOWEST_LOGIT = -50;

  final int models;
  final double[] rowWeights;

  /** As [row][model]; NaN where a model is missing. */
  private final double[][] densities;

  private MixtureLoss(double[][] densities, double[] rowWeights) {
    this.models = densities[0].length;
    this.densities = densities;
    this.rowWeights = rowWeights;
  }

  /** From log densities less each row's largest, as [row][model]; NaN marks a missing model. */
  public static MixtureLoss of(double[][] lpd, double[] rowWeights) {
    return new MixtureLoss(
        Arrays.stream(lpd)
            .map(row -> Arrays.stream(row).map(Math::exp).toArray())
            .toArray(double[][]::new),
        rowWeights);
  }

  /** A copy with every density squared, so that trees see more clearly which model won a row. */
  MixtureLoss sharpened() {
    return new MixtureLoss(
        Arrays.stream(densities)
            .map(row -> Arrays.stream(row).map(p -> p * p).toArray())
            .toArray(double[][]::new),
        rowWeights);
  }

  /** The logits of the best constant weights for these rows, after adding a lift to each. */
  double[] constantLogits(int[] rows, double lift) {
    double[] constant = new double[models];
    Arrays.fill(constant, 1.0 / models);
    double[] weights = new double[models];
    double[] slopes = new double[models];
    for (int step = 0; step < EM_STEPS; step++) {
      double[] claimed = new double[models];
      double[] given = new double[models];
      for (int row : rows) {
        System.arraycopy(constant, 0, weights, 0, models);
        normalise(row, weights);
        slopes(row, weights, slopes);
        for (int k = 0; k < models; k++) {
          claimed[k] += rowWeights[row] * (weights[k] + slopes[k]);
          given[k] += rowWeights[row] * weights[k];
        }
      }
      Arrays.setAll(constant, k -> 1e-9 + (given[k] > 0 ? constant[k] * claimed[k] / given[k] : 0));
    }
    double total = Arrays.stream(constant).sum();
    return Arrays.stream(constant).map(weight -> Math.log(weight / total + lift)).toArray();
  }

  /** Turns logits into the weights of the models that the row has, in place. */
  void softmax(int row, double[] logits) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double logit : logits) {
      largest = logit > largest ? logit : largest;
    }
    for (int k = 0; k < models; k++) {
      double shifted = logits[k] - largest;
      logits[k] = Math.exp(shifted > LOWEST_LOGIT ? shifted : LOWEST_LOGIT);
    }
    normalise(row, logits);
  }

  double density(int row, double[] weights) {
    double sum = 0;
    for (int k = 0; k < models; k++) {
      sum += weights[k] > 0 ? weights[k] * densities[row][k] : 0;
    }
    return sum;
  }

  /** The derivatives of the row's log score with respect to the logits. */
  void slopes(int row, double[] weights, double[] slopes) {
    double inverse = 1 / density(row, weights);
    for (int k = 0; k < models; k++) {
      slopes[k] = weights[k] > 0 ? weights[k] * (densities[row][k] * inverse - 1) : 0;
    }
  }

  private void normalise(int row, double[] weights) {
    double sum = 0;
    for (int k = 0; k < models; k++) {
      weights[k] = Double.isNaN(densities[row][k]) ? 0 : weights[k];
      sum += weights[k];
    }
    double inverse = 1 / sum;
    for (int k = 0; k < models; k++) {
      weights[k] *= inverse;
    }
  }
}
