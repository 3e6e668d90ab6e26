package io.hierstack.fitting;

import io.hierstack.blending.SplitTables;
import io.hierstack.common.Progress;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * A whole fit, trees and spreads included, on what was known at one origin of a panel.
 *
 * @param rows where the rows that it scores stand in the panel
 * @param scored those rows, with any spreads that this fit learned
 */
public record ForwardFit(Fit fit, int[] rows, Table scored) {
  static ForwardFit learn(Recipe recipe, Table table, LogDensities densities, Split split) {
    int[] rows = split.scoredRows(table.rowCount());
    SplitTables tables =
        SplitTables.of(
            table.rows(split.trainingRows(table.rowCount())), table.rows(rows), densities.models());
    LogDensities past = LogDensities.of(tables.training(), densities.columns(), recipe.missing);

    return new ForwardFit(
        Fit.learn(recipe.brief(), tables.training(), past, Progress.NONE), rows, tables.scored());
  }

  /**
   * Each row's score under the weights of its own origin. The rows before the first origin had
   * nothing to learn from, and get equal weights.
   *
   * @param variant the fit to score, given that of an origin
   */
  static double[] pointwise(List<ForwardFit> fits, LogDensities all, Function<Fit, Fit> variant) {
    double[] equal = new double[all.models().size()];
    double[] scores = new double[all.rowCount()];
    for (int row = 0; row < scores.length; row++) {
      int at = row;
      Arrays.setAll(equal, k -> all.isPresent(at, k) ? 1 : 0);
      scores[row] = all.mixture(row, Arrays.stream(equal).map(w -> w / Stats.sum(equal)).toArray());
    }
    for (ForwardFit forward : fits) {
      Fit fit = variant.apply(forward.fit);
      LogDensities next = LogDensities.of(forward.scored, all.columns(), fit.recipe().missing);
      WeightSummary weights =
          fit.predictor().weights(fit.compiled().inputs(forward.scored), Progress.NONE);
      for (int i = 0; i < forward.rows.length; i++) {
        scores[forward.rows[i]] = next.mixture(i, weights.row(i));
      }
    }
    return scores;
  }
}
