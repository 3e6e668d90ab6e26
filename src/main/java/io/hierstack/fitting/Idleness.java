package io.hierstack.fitting;

import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.IdleModels;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the models that a fit could do without. */
final class Idleness {
  private static final double REAL_WEIGHT = 0.05;

  private Idleness() {}

  /**
   * Scores the fitted weights with and without the idle models. Both scores are equally optimistic,
   * so their difference needs no refit.
   */
  static IdleModels of(Fit fit) {
    Training training = fit.training();
    WeightSummary weights = training.weights();
    LogDensities densities = training.problem().densities();
    double limit = Math.min(REAL_WEIGHT, 0.5 / weights.models().size());
    // Call no model idle if the scores, the chains or the number of rows are in doubt.
    boolean trusted =
        densities.warnings().isEmpty()
            && (fit.verdict().answer() != Answer.WITHHELD
                || fit.verdict().reason() == Reason.UNDEFINED_FIGURE);
    int[] idle =
        IntStream.range(0, trusted ? weights.models().size() : 0)
            .filter(k -> Stats.max(weights.means()[k]) < limit)
            .toArray();
    double[] losses = new double[densities.rowCount()];
    for (int row = 0; idle.length > 0 && row < losses.length; row++) {
      double[] kept = weights.row(row);
      double with = densities.mixture(row, kept);
      IntStream.of(idle).forEach(k -> kept[k] = 0);
      double total = Stats.sum(kept);
      double without = densities.mixture(row, Arrays.stream(kept).map(w -> w / total).toArray());
      losses[row] = with == without ? 0 : with - without;
    }
    Units units = training.loo().units();
    return new IdleModels(
        IntStream.of(idle).mapToObj(weights.models()::get).toList(),
        limit,
        units.sum(losses),
        units.se(losses));
  }
}
