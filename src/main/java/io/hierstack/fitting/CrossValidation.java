package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** Held-out scores by refitting: for methods with no posterior, and for groups that PSIS fails. */
public final class CrossValidation {
  public static final int FOLDS = 10;

  private static final long FOLD_STREAM = -2;

  private CrossValidation() {}

  /** Each row's score under the recipe's method, in folds that keep groups whole. */
  static double[] pointwise(Problem problem, Recipe recipe, Optional<Groups> groups) {
    // Of the methods scored here only selection by row samples, and it needs no more than the
    // leader.
    Recipe brief =
        recipe.with(
            r -> {
              r.engine = EngineChoice.JVM;
              r.sampler = Recipe.atMost(r.sampler, 1, 200, 300);
            });
    int[][] units =
        groups
            .map(Groups::members)
            .orElseGet(
                () ->
                    IntStream.range(0, problem.inputs().count())
                        .mapToObj(row -> new int[] {row})
                        .toArray(int[][]::new));
    return pointwise(
        problem,
        folds(units, FOLDS, recipe.sampler.seed()),
        rest -> {
          Problem rescaled = RowWeighting.given(rest, RowWeighting.rescaled(rest.rowWeights()));
          Estimate estimate = recipe.method.estimate(rescaled, brief, Progress.NONE);
          return recipe.method.predictor(rest.model(), estimate.draws(), 0);
        });
  }

  /**
   * The score of each row that is in a fold.
   *
   * @param learn fits the problem in which a fold's rows have no weight
   */
  static double[] pointwise(
      Problem problem, List<int[]> folds, Function<Problem, Predictor> learn) {
    double[] scores = new double[problem.inputs().count()];
    Parallel.forEach(
        folds.size(),
        fold -> {
          int[] heldOut = folds.get(fold);
          double[] rowWeights = problem.rowWeights().clone();
          IntStream.of(heldOut).forEach(row -> rowWeights[row] = 0);
          Predictor predictor =
              Stats.max(rowWeights) == 0
                  ? Predictor.equalWeights(problem.model())
                  : learn.apply(RowWeighting.given(problem, rowWeights));
          WeightSummary weights =
              predictor.weights(problem.inputs().select(heldOut), Progress.NONE);
          for (int i = 0; i < heldOut.length; i++) {
            scores[heldOut[i]] = problem.densities().mixture(heldOut[i], weights.row(i));
          }
        });
    return scores;
  }

  /** Deals units, each a set of rows, into at most so many folds. */
  static List<int[]> folds(int[][] units, int most, long seed) {
    int[] order = IntStream.range(0, units.length).toArray();
    ArraySampler.shuffle(Seeds.stream(seed, FOLD_STREAM), order);
    return IntStream.range(0, Math.min(most, units.length))
        .mapToObj(
            fold ->
                IntStream.iterate(fold, i -> i < units.length, i -> i + most)
                    .flatMap(i -> Arrays.stream(units[order[i]]))
                    .toArray())
        .toList();
  }
}
