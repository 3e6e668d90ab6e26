package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.folds.Split;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One split, set up for its trials. Whatever scoring learns from outcomes, such as the spread of a
 * point forecast, is learned again from the training rows alone.
 */
final class PreparedSplit {
  private record Recipe(Method method, Formula formula) {}

  private final Stacking training;
  private final boolean oneOfMany;
  private final Map<Recipe, Fitter.Fitted> fits = new HashMap<>();

  /** The scored rows. */
  final Table rows;

  final LogDensities densities;
  private final Optional<Predictions> predictions;
  private final double[] binaryOutcomes;

  PreparedSplit(Stacking all, HeldOut heldOut, Split split, boolean oneOfMany) {
    this.oneOfMany = oneOfMany;
    List<String> models = all.densities().models();
    int[] scored = split.scoredRows(heldOut.table().rowCount());
    Table past = all.table().rows(split.trainingRows(all.table().rowCount()));
    Table next = heldOut.table().rows(scored);
    Optional<Scoring> learning =
        Scoring.recordedIn(past)
            .filter(Scoring::learnsFromRows)
            .filter(
                scoring ->
                    canScore(scoring, all.table(), models)
                        && canScore(scoring, heldOut.table(), models));
    if (learning.isPresent()) {
      past = learning.get().relearn(past);
      next =
          Scoring.recordedIn(past)
              .orElseThrow()
              .scoreNew(next, learning.get().available(next, models));
    }
    training = all.on(past);
    rows = next;
    densities = all.on(rows).densities();
    predictions =
        Predictions.recordedIn(rows, models)
            .or(
                () ->
                    heldOut
                        .predictions()
                        .filter(given -> learning.isEmpty())
                        .map(given -> given.rows(scored)));
    binaryOutcomes = heldOut.binaryOutcomes(scored);
  }

  /** Made once, however many entries use it. */
  Fitter.Fitted fit(Method method, Formula formula) {
    return fits.computeIfAbsent(
        new Recipe(method, formula),
        recipe -> Fitter.fit(training.method(method).by(formula), oneOfMany));
  }

  /** Of the method that gave the scored rows these weights and log densities. */
  Checks check(double[][] weights, double[] lpd) {
    return predictions
        .map(known -> Checks.of(known, weights))
        .orElseGet(
            () -> binaryOutcomes.length > 0 ? Checks.ofBinary(lpd, binaryOutcomes) : Checks.NONE);
  }

  private static boolean canScore(Scoring scoring, Table table, List<String> models) {
    return scoring.outcome().filter(table::has).isPresent()
        && !scoring.available(table, models).isEmpty();
  }
}
