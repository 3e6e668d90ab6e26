package io.hierstack;

import io.hierstack.blending.CompiledFit;
import io.hierstack.blending.NewRows;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.saving.WeightsCsv;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the {@code predict} command gives for a table: its weights, and their score if known. */
public final class Prediction {
  private final WeightSummary weights;
  private final Lazy<Optional<double[]>> stackedLpd;
  private final List<Warning> warnings = new ArrayList<>();

  Prediction(CompiledFit fit, Table table, Progress progress) {
    Optional<LogDensities> densities = densitiesIn(table, fit);
    this.weights = fit.predictor().weights(fit.inputs(table), progress, WeightSummary.interval());
    this.stackedLpd = new Lazy<>(() -> densities.map(weights()::stackedLpd));
    densities.ifPresent(lpd -> warnings.addAll(lpd.typedWarnings()));
    warnings.addAll(NewRows.warnings(fit, table, weights.unseen().stream().toArray()));
  }

  /** The weights in each row. */
  public Weights weights() {
    return new Weights(weights);
  }

  /** The mixture's log density in each row, if the table had the models' own. */
  public Optional<double[]> stackedLpd() {
    return stackedLpd.get().map(double[]::clone);
  }

  /**
   * The columns {@code w_NAME}, {@code q05_NAME} and {@code q95_NAME} for each model, then {@code
   * stacked_lpd} if it is known, and {@code unseen} (1 or 0) if any row has a new level.
   */
  public Map<String, double[]> columns() {
    Map<String, double[]> columns = WeightsCsv.columns(weights, stackedLpd.get());
    columns.replaceAll((name, values) -> values.clone());
    return columns;
  }

  /** Writes {@link #columns} as CSV. */
  public void write(Appendable target) {
    WeightsCsv.write(WeightsCsv.columns(weights, stackedLpd.get()), target);
  }

  /** New levels, and other doubts about the table. */
  public List<String> warnings() {
    return Warning.messages(warnings);
  }

  /** The same doubts, with their codes, rows and models. */
  public List<Warning> typedWarnings() {
    return List.copyOf(warnings);
  }

  /** The models' log densities if the table has them all, and a warning if it has only some. */
  private Optional<LogDensities> densitiesIn(Table table, CompiledFit fit) {
    List<String> columns = fit.densityColumns();
    MissingModels missing = fit.missing();
    Optional<String> absent =
        columns.stream()
            .filter(c -> !table.has(c) && !table.has(LogDensities.PREFIX + c))
            .findFirst();
    if (absent.isPresent()) {
      if (columns.stream().anyMatch(table::has)) {
        warnUnscored(table, "has no column " + absent.get());
      }
      return Optional.empty();
    }
    int unscored = table.rowCount() - LogDensities.usableRows(table, columns, missing).length;
    if (unscored > 0) {
      warnUnscored(table, "lacks log densities in " + Text.count(unscored, "row"));
      return Optional.empty();
    }
    return Optional.of(LogDensities.of(table, columns, missing));
  }

  private void warnUnscored(Table table, String why) {
    warnings.add(
        Warning.Kind.NOT_SCORED.saying(
            table.source() + " " + why + ", so there is no stacked_lpd."));
  }
}
