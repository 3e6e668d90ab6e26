package io.hierstack.fitting;

import io.hierstack.auto.AutoFormula;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.posterior.Predictor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Each training row's mean weights, as they would be had the fit never seen the row's unit. */
final class HeldOutWeights {
  /** Weights are bounded, so their means need few draws. */
  private static final int DRAWS = 100;

  /** How many draws of weights are in memory at once. */
  private static final int MOST_VALUES = 4_000_000;

  private HeldOutWeights() {}

  /** As [row][model]. */
  static double[][] of(Recipe recipe, Training training, Predictor predictor) {
    Problem problem = recipe.asSampled(training.problem(), training.table());
    // Auto needs no refit for groups: its trees are held out, and its few parameters barely move.
    boolean reweighted =
        recipe.method == Estimator.HIERARCHICAL
            && (AutoFormula.isAutomatic(recipe.formula)
                || recipe.groups(training.table()).isEmpty());
    if (!reweighted) {
      return CrossValidation.weights(problem, recipe, training.splits(), Progress.NONE);
    }
    double[][] weights = new double[problem.inputs().count()][];
    int[][] units =
        recipe
            .groups(training.table())
            .map(Groups::members)
            .orElseGet(
                () ->
                    IntStream.range(0, weights.length)
                        .mapToObj(row -> new int[] {row})
                        .toArray(int[][]::new));
    int models = problem.model().models().size();
    for (int from = 0, to = 0; from < units.length; from = to) {
      for (int size = 0; to < units.length && size < MOST_VALUES / (DRAWS * models); to++) {
        size += units[to].length;
      }
      int[] rows = Arrays.stream(units, from, to).flatMapToInt(IntStream::of).toArray();
      int draws = Math.max(1, Math.min(DRAWS, 2 * MOST_VALUES / models / rows.length));
      List<double[][]> sampled =
          List.of(predictor.weightDraws(problem.inputs().select(rows), draws));
      for (int unit = from, first = 0; unit < to; first += units[unit++].length) {
        leaveOut(problem, units[unit], sampled.subList(first, first + units[unit].length), weights);
      }
    }
    return weights;
  }

  /** Importance sampling, with the ratios truncated as Ionides (2008) advises. */
  private static void leaveOut(
      Problem problem, int[] rows, List<double[][]> draws, double[][] weights) {
    double[] logRatios = new double[draws.get(0)[0].length];
    for (int i = 0; i < rows.length; i++) {
      double[] mixed = new double[logRatios.length];
      problem.addMixture(rows[i], draws.get(i), mixed);
      for (int s = 0; s < mixed.length; s++) {
        logRatios[s] -= problem.rowWeights()[rows[i]] * Math.log(mixed[s] + Double.MIN_NORMAL);
      }
    }
    double[] ratios = Stats.softmax(logRatios);
    Arrays.setAll(ratios, s -> Math.min(ratios[s], 1 / Math.sqrt(ratios.length)));
    double total = Stats.sum(ratios);
    for (int i = 0; i < rows.length; i++) {
      weights[rows[i]] =
          Arrays.stream(draws.get(i))
              .mapToDouble(model -> Vectors.dot(model, ratios) / total)
              .toArray();
    }
  }
}
