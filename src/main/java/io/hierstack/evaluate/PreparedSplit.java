package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.blending.SplitTables;
import io.hierstack.folds.Split;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One split, set up for the fits of all entries. */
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
    SplitTables tables = SplitTables.of(past, next, models);
    training = all.on(tables.training());
    rows = tables.scored();
    densities = all.on(rows).densities();
    predictions =
        Predictions.recordedIn(rows, models)
            .or(
                () ->
                    heldOut
                        .predictions()
                        .filter(given -> !tables.rescored())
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
}
