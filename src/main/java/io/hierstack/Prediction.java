package io.hierstack;

import io.hierstack.model.LogDensities;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.saving.WeightsCsv;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the {@code predict} command gives for a table: its weights, and their score if known. */
public final class Prediction {
  private final WeightSummary weights;
  private final Optional<LogDensities> densities;
  private final List<String> warnings;

  Prediction(WeightSummary weights, Optional<LogDensities> densities, List<String> warnings) {
    this.weights = weights;
    this.densities = densities;
    this.warnings = List.copyOf(warnings);
  }

  public Weights weights() {
    return new Weights(weights);
  }

  /** The mixture's log density in each row, if the table had the models' own. */
  public Optional<double[]> stackedLpd() {
    return densities.map(weights()::stackedLpd);
  }

  /**
   * The columns {@code w_NAME}, {@code q05_NAME} and {@code q95_NAME} for each model, then {@code
   * stacked_lpd} if it is known, and {@code unseen} (1 or 0) if any row has a new level.
   */
  public Map<String, double[]> columns() {
    return WeightsCsv.columns(weights, stackedLpd());
  }

  /** Writes {@link #columns} as CSV. */
  public void write(Appendable target) {
    WeightsCsv.write(columns(), target);
  }

  /** New levels, and other doubts about the table. */
  public List<String> warnings() {
    return warnings;
  }
}
