package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.folds.Folds;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Held-out scores by refitting: for methods with no posterior, and for groups that PSIS fails. */
final class CrossValidation {
  private static final long FOLD_STREAM = -2;

  private CrossValidation() {}

  /** Deals units into at most so many folds. */
  static Folds folds(int[] unitOfRow, int most, Recipe recipe) {
    return Folds.deal(unitOfRow, most, Seeds.stream(recipe.sampler.seed(), FOLD_STREAM));
  }

  /** The score of each row that some split scores, by the recipe's method on its training rows. */
  static double[] pointwise(Problem problem, Recipe recipe, List<Split> splits, Progress progress) {
    double[][] weights = weights(problem, recipe, splits, progress);
    return IntStream.range(0, weights.length)
        .mapToDouble(row -> problem.densities().mixture(row, weights[row]))
        .toArray();
  }

  /** The weights behind those scores, as [row][model]. They are equal where no split scores. */
  static double[][] weights(Problem problem, Recipe recipe, List<Split> splits, Progress progress) {
    Recipe brief = recipe.brief();
    double[] equal = new double[problem.model().models().size()];
    Arrays.fill(equal, 1.0 / equal.length);
    double[][] all = new double[problem.inputs().count()][];
    Arrays.fill(all, equal);
    AtomicInteger done = new AtomicInteger();
    Parallel.forEach(
        splits.size(),
        index -> {
          Split split = splits.get(index);
          int[] heldOut = split.scoredRows(all.length);
          WeightSummary weights =
              learn(problem, brief, split).weights(problem.inputs().select(heldOut), Progress.NONE);
          for (int i = 0; i < heldOut.length; i++) {
            all[heldOut[i]] = weights.row(i);
          }
          progress.report("Refitting without held-out rows", done.incrementAndGet(), splits.size());
        });
    return all;
  }

  private static Predictor learn(Problem problem, Recipe recipe, Split split) {
    double[] all = problem.rowWeights();
    double[] kept = new double[all.length];
    Arrays.setAll(kept, row -> split.trains().test(row) ? all[row] : 0);
    if (Stats.max(kept) == 0) {
      return Predictor.equalWeights(problem.model());
    }
    // Rescaling row weights would change a posterior. Other methods need only their ratios.
    boolean powers = recipe.method == Estimator.HIERARCHICAL;
    Problem rest = RowWeighting.given(problem, powers ? kept : RowWeighting.rescaled(kept));
    Learned estimate = recipe.method.estimate(rest, recipe, Progress.NONE);
    return recipe.method.predictor(rest.model(), estimate.draws(), recipe.sampler.seed());
  }
}
