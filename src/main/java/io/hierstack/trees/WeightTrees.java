package io.hierstack.trees;

import io.hierstack.folds.Folds;
import java.util.stream.IntStream;

/** Boosts the logits of a mixture's weights. Each instance is one fold's objective. */
public final class WeightTrees implements Objective {
  /** Added to the starting weights in equal parts, as a model with no weight has no gradient. */
  private static final double LIFT = 0.5;

  /** The trees are tested against weights that are nearly the best constant ones. */
  private static final double LIFT_IN_TEST = 0.01;

  /** In standard errors. The sampler shrinks the trees that pass, so this need not be strict. */
  private static final double LEAST_EVIDENCE = 2;

  /** The curvature is mostly the squared gradient. This share of the softmax's keeps it from 0. */
  private static final double SOFTMAX_SHARE = 0.2;

  /**
   * What a round must add to the elpd. A held-out prediction leans away from its own row's outcome,
   * and trees that go on for small gains come to learn that, which is of no use on new rows.
   */
  private static final double COST_OF_ROUND = 0.05;

  private final Predictors x;
  private final MixtureLoss scored;
  private final MixtureLoss learned;
  private final double[] start;

  /** The trees raise the log score of {@code learned}, and are judged by that of {@code scored}. */
  private WeightTrees(Predictors x, MixtureLoss scored, MixtureLoss learned, double[] start) {
    this.x = x;
    this.scored = scored;
    this.learned = learned;
    this.start = start;
  }

  /** The trees of each fold, or none if their held-out logits do not help. */
  public static CrossFit learn(Predictors x, MixtureLoss mixture, Folds folds) {
    MixtureLoss sharpened = mixture.sharpened();
    int tries = Math.max(2, (int) Math.sqrt(x.features.length) - 1);
    CrossFit trees =
        CrossFit.learn(
            x,
            rows ->
                new WeightTrees(
                    x, mixture, sharpened, mixture.constantLogits(rows, LIFT / x.models)),
            folds,
            new Growth(7, 10, tries, 3, 0.15, COST_OF_ROUND, 50, 0));
    if (trees.rounds() == 0) {
      return CrossFit.NONE;
    }
    double[] constant = mixture.constantLogits(IntStream.range(0, x.rows).toArray(), LIFT_IN_TEST);
    Objective test = new WeightTrees(x, mixture, mixture, constant);
    return trees.evidence(x, test, folds) > LEAST_EVIDENCE ? trees : CrossFit.NONE;
  }

  @Override
  public double score(int row, double[] outputs) {
    toWeights(row, outputs);
    return scored.rowWeights[row] * Math.log(scored.density(row, outputs));
  }

  @Override
  public void differentiate(int row, double[] outputs, double[] slopes, double[] curvatures) {
    double[] weights = outputs;
    toWeights(row, weights);
    learned.slopes(row, weights, slopes);
    for (int k = 0; k < x.models; k++) {
      curvatures[k] = weights[k] * (1 - weights[k]);
    }
    for (int j = 0; j < x.own.length; j++) {
      double gradient = 0;
      double mean = 0;
      double square = 0;
      for (int k = 0; k < x.models; k++) {
        double own = x.own[j][row * x.models + k];
        gradient += slopes[k] * own;
        mean += weights[k] * own;
        square += weights[k] * own * own;
      }
      slopes[x.models + j] = gradient;
      curvatures[x.models + j] = square - mean * mean;
    }
    double rowWeight = scored.rowWeights[row];
    for (int q = 0; q < slopes.length; q++) {
      curvatures[q] =
          rowWeight * ((1 - SOFTMAX_SHARE) * slopes[q] * slopes[q] + SOFTMAX_SHARE * curvatures[q]);
      slopes[q] *= rowWeight;
    }
  }

  private void toWeights(int row, double[] logits) {
    for (int k = 0; k < logits.length; k++) {
      logits[k] += start[k];
    }
    scored.softmax(row, logits);
  }
}
