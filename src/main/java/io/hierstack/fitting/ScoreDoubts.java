package io.hierstack.fitting;

import io.hierstack.common.Warning;
import io.hierstack.internal.Text;
import io.hierstack.loo.Loo;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warnings that a fit's held-out score may flatter it. */
final class ScoreDoubts {
  /** A column with fewer values is a category, of which new rows will have the same. */
  private static final int FEWEST_IDENTIFIERS = 10;

  private static final double PLAIN_CORRELATION = 0.05;
  private static final double STANDARD_ERRORS = 5;

  private record Suspect(Groups groups, double correlation) {}

  private ScoreDoubts() {}

  static List<Warning> of(Fit fit) {
    if (fit.recipe().priorOnly) {
      return List.of();
    }
    List<Warning> warnings = new ArrayList<>();
    aboutParetoK(fit.training()).ifPresent(warnings::add);
    if (fit.recipe().group == null && fit.recipe().varies()) {
      aboutGroups(fit).ifPresent(warnings::add);
    }
    return warnings;
  }

  private static Optional<Warning> aboutParetoK(Training training) {
    int[] rows = training.unreliableRows();
    if (rows.length == 0) {
      return Optional.empty();
    }
    String message =
        Text.format(
            "Pareto k is above %.2f in %s (%s), so the stacked elpd may be too high. The weights"
                + " are not affected. Check it with 'hierstack compare --folds 10'.",
            training.loo().kThreshold(),
            Text.count(rows.length, "row"),
            Text.list(IntStream.of(rows).mapToObj(row -> row + 1).toList()));
    return Optional.of(Warning.of("high-pareto-k", message).inRows(rows));
  }

  private static Optional<Warning> aboutGroups(Fit fit) {
    Table table = fit.training().table();
    List<String> used = fit.usedColumns();
    return table.columnNames().stream()
        .filter(name -> !used.contains(name))
        .map(table::column)
        .filter(ScoreDoubts::mayIdentify)
        .map(Groups::of)
        .filter(g -> g.count() >= FEWEST_IDENTIFIERS && 2 * g.count() <= table.rowCount())
        .map(groups -> new Suspect(groups, correlation(fit.training(), groups)))
        .filter(suspect -> suspect.correlation >= PLAIN_CORRELATION)
        .max(Comparator.comparingDouble(Suspect::correlation))
        .map(ScoreDoubts::ungrouped);
  }

  private static boolean mayIdentify(Column column) {
    return !column.hasMissing() && column.kind() == Column.Kind.TEXT;
  }

  /**
   * Within groups, or zero if chance explains it. A fit that has learned every group by heart gains
   * as much in each, so which model does well is looked at too.
   */
  private static double correlation(Training training, Groups groups) {
    Loo loo = training.loo();
    double[] constant = training.constantLoo().pointwise();
    double[] gains = loo.pointwise();
    Arrays.setAll(gains, row -> Double.isFinite(constant[row]) ? gains[row] - constant[row] : 0);
    double noise = Math.sqrt(2.0 / (groups.count() - 1) + 2.0 / (gains.length - groups.count()));
    return Stream.of(
            groups.likeness(gains), groups.likeness(Groups.shares(training.problem().densities())))
        .filter(likeness -> likeness.ratio() > 1 + STANDARD_ERRORS * noise)
        .mapToDouble(Groups.Likeness::correlation)
        .max()
        .orElse(0);
  }

  private static Warning ungrouped(Suspect suspect) {
    String column = suspect.groups.column();
    return Warning.of(
        "correlated-rows",
        Text.format(
            "Rows with the same %s are alike in what they gain (correlation %.2f, %s), but the fit"
                + " and its verdict count them as independent. If new rows will have a new %s, the"
                + " gain is overstated: add --group %s.",
            column,
            suspect.correlation,
            Text.count(suspect.groups.count(), "group"),
            column,
            column));
  }
}
