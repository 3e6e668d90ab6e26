package io.hierstack.evaluate;

import io.hierstack.Stacking;
import io.hierstack.auto.Repeats;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.encoding.Grouping;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Cells;
import io.hierstack.model.LogDensities;
import io.hierstack.panel.PanelRows;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The table whose rows are scored, checked before the first fit. */
final class HeldOut {
  final Table table;
  final LogDensities densities;

  /** The predictions, if the table's columns cannot give them, as when they came as draws. */
  final Optional<Predictions> predictions;

  final String cellName;
  final List<String> cells;

  /** Empty unless the outcome has two values. */
  final double[] outcomes;

  /** The rows that share a fold. */
  final Grouping groups;

  /** Empty if the rows are no panel, or if the user named groups to judge it by. */
  final Optional<PanelRows> panel;

  final List<Warning> warnings = new ArrayList<>();
  private final double[] rowWeights;
  private final boolean repeats;

  /** Takes the table from the stacking. Rows that agree in the unit columns form one unit. */
  HeldOut(
      Stacking stacking,
      List<String> unitColumns,
      Optional<Cells> cells,
      Optional<String> outcome,
      Optional<Predictions> predictions) {
    this.predictions = predictions;
    table = stacking.table();
    densities = stacking.densities();
    groups = Grouping.of(table, unitColumns);
    boolean grouped = stacking.groupColumn().isPresent();
    panel =
        stacking.panel().filter(columns -> !grouped).map(columns -> new PanelRows(columns, table));
    repeats = !grouped && panel.isEmpty() && !unitColumns.isEmpty();
    if (repeats) {
      warnings.add(Repeats.warning(table, unitColumns));
    }
    cellName = cells.map(term -> String.join(":", term.columns())).orElse("");
    this.cells = cells.map(term -> List.of(term.labels(table))).orElse(List.of());
    boolean numeric =
        Scoring.recordedIn(table).filter(scoring -> scoring.classes().isEmpty()).isPresent();
    outcomes =
        outcome
            .map(table::column)
            .filter(column -> !numeric)
            .map(HeldOut::binary)
            .orElse(new double[0]);
    if (outcomes.length > 0) {
      checkLogProbabilities();
    }
    warnings.addAll(densities.typedWarnings());
    if (densities.hasGaps()) {
      warnings.add(
          Warning.Kind.MODELS_FILLED_IN.saying(
              "Where a model is missing, its own scores count the equal mixture of the others, so"
                  + " that all totals cover the same rows."));
    }
    rowWeights = rowWeights(stacking.rowWeightsColumn());
  }

  /** What counts as independent when rows are dealt into folds. */
  Units units() {
    boolean single = repeats || groups.groupCount() == table.rowCount();
    return Units.clusters(
        single ? "row" : "group", IntStream.of(groups.groupOfRow()).boxed().toList());
  }

  /** The table without any log densities. */
  Table covariates() {
    return table.select(
        table.columnNames().stream()
            .filter(name -> !name.startsWith(LogDensities.PREFIX))
            .filter(name -> !densities.columns().contains(name) && !name.equals(Scoring.COLUMN))
            .toList());
  }

  /** The units, with weights rescaled to average one in these rows. Repeats share a weight. */
  Units weighted(Units units, int[] numbers) {
    double mean = Arrays.stream(numbers).mapToDouble(row -> rowWeights[row]).average().orElse(0);
    if (!(mean > 0 && Double.isFinite(mean))) {
      throw new InputException(
          table.source() + ": the scored rows' weights must have a positive, finite sum.");
    }
    double[] rescaled = Arrays.stream(rowWeights).map(weight -> weight / mean).toArray();
    return units.weighted(repeats ? groups.sharing(rescaled) : rescaled);
  }

  private double[] rowWeights(Optional<String> name) {
    if (name.isPresent() && table.has(name.get())) {
      Column column = table.column(name.get());
      double[] weights = column.numbers();
      for (int row = 0; row < weights.length; row++) {
        if (weights[row] < 0) {
          throw column.error(row, "a row weight cannot be negative. Use zero not to score a row.");
        }
      }
      return weights;
    }
    name.ifPresent(
        column ->
            warnings.add(
                Warning.Kind.NO_ROW_WEIGHTS.saying(
                    table.source() + " has no column " + column + ", so its rows count equally.")));
    double[] equal = new double[table.rowCount()];
    Arrays.fill(equal, 1);
    return equal;
  }

  /** Of two levels such as no and yes, or FALSE and TRUE, the one that sorts last counts as 1. */
  private static double[] binary(Column column) {
    String[] values = column.levels();
    List<String> levels = Arrays.stream(values).distinct().sorted().toList();
    if (levels.size() > 2) {
      return new double[0];
    }
    String one = levels.equals(List.of("0")) ? "1" : levels.get(levels.size() - 1);
    return Arrays.stream(values).mapToDouble(value -> value.equals(one) ? 1 : 0).toArray();
  }

  private void checkLogProbabilities() {
    double[][] lpd = densities.byModel();
    for (int k = 0; k < lpd.length; k++) {
      int row = Stats.argMax(lpd[k]);
      if (lpd[k][row] > Measures.ROUNDING / 2 && densities.isPresent(row, k)) {
        throw table
            .column(densities.columns().get(k))
            .error(
                row,
                "a binary outcome's log probability cannot exceed 0. Take logs, or leave out --outcome.");
      }
    }
  }
}
