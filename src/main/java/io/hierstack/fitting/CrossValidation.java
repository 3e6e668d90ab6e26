package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Seeds;
import io.hierstack.internal.Stats;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Held-out scores for the methods that have no posterior for PSIS. Their scores on the rows that
 * trained them would flatter them beside a sampled fit's.
 */
public final class CrossValidation {
  public static final int FOLDS = 10;

  private static final long FOLD_STREAM = -2;

  private CrossValidation() {}

  static double[] pointwise(Problem problem, Recipe recipe) {
    int rows = problem.inputs().count();
    int[] order = IntStream.range(0, rows).toArray();
    ArraySampler.shuffle(Seeds.stream(recipe.sampler.seed(), FOLD_STREAM), order);
    double[] scores = new double[rows];
    Parallel.forEach(
        Math.min(FOLDS, rows),
        fold -> {
          int[] heldOut =
              IntStream.iterate(fold, i -> i < rows, i -> i + FOLDS).map(i -> order[i]).toArray();
          Predictor predictor = withoutRows(problem, recipe, heldOut);
          WeightSummary weights =
              predictor.weights(problem.inputs().select(heldOut), Progress.NONE);
          for (int i = 0; i < heldOut.length; i++) {
            scores[heldOut[i]] = problem.densities().mixture(heldOut[i], weights.row(i));
          }
        });
    return scores;
  }

  private static Predictor withoutRows(Problem problem, Recipe recipe, int[] heldOut) {
    double[] rowWeights = problem.rowWeights().clone();
    IntStream.of(heldOut).forEach(row -> rowWeights[row] = 0);
    if (Stats.max(rowWeights) == 0) {
      return Predictor.equalWeights(problem.model());
    }
    Problem rest =
        new Problem(
            problem.model(),
            problem.inputs(),
            problem.densities(),
            RowWeighting.rescaled(rowWeights),
            false);
    return new Predictor(
        problem.model(), recipe.method.estimate(rest, recipe, Progress.NONE).draws(), 0);
  }
}
