package io.hierstack.model;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a table says about its log densities: their Pareto k, and whether they are of groups. */
final class ScoreColumns {
  private static final double USUAL_LIMIT = 0.7;

  private final Table table;

  /** For each column that varies within groups, the name of the groups' column. */
  private final Map<String, String> varying = new LinkedHashMap<>();

  ScoreColumns(Table table) {
    this.table = table;
    Table first = table.rows(IntStream.range(0, Math.min(1, table.rowCount())).toArray());
    for (String name : table.columnNames()) {
      for (String cell : first.column(name).texts()) {
        if (cell.startsWith(LogDensities.VARIES_WITHIN)) {
          varying.put(name, cell.substring(LogDensities.VARIES_WITHIN.length()));
        }
      }
    }
  }

  boolean areOfGroups() {
    return !varying.isEmpty();
  }

  Optional<String> whyNoInput(String column) {
    if (isParetoK(column)) {
      return Optional.of(
          "it says how reliable a score is, which is unknown until the outcome is. Remove it from"
              + " the formula.");
    }
    return Optional.ofNullable(varying.get(column))
        .map(
            group ->
                Text.format(
                    "it varies within the groups of '%s', and these scores are joint densities, so"
                        + " a whole group gets one set of weights. Use inputs that are constant"
                        + " within a group: add a summary, such as the group's mean, to the data.",
                    group));
  }

  List<String> names() {
    return table.columnNames().stream().filter(ScoreColumns::isParetoK).toList();
  }

  /** A warning for each of these models that has a high Pareto k. */
  List<Warning> warnings(List<String> models) {
    List<Warning> warnings = new ArrayList<>();
    for (String model : models) {
      double[] k = numbers(LogDensities.PARETO_K + model, 0);
      double[] limit = numbers(LogDensities.PARETO_K_LIMIT + model, USUAL_LIMIT);
      int[] rows = IntStream.range(0, k.length).filter(row -> k[row] > limit[row]).toArray();
      if (rows.length > 0) {
        String message =
            Text.format(
                "The scores of %s are unreliable in %,d of %s (%s), where Pareto k is above %.2f."
                    + " They are probably too high, so the model may get too much weight. Replace"
                    + " them by the scores of refits, with 'loo --folds' or 'loo --exact'.",
                model,
                rows.length,
                Text.count(k.length, "row"),
                Text.list(IntStream.of(rows).mapToObj(row -> row + 1).toList()),
                limit[rows[0]]);
        warnings.add(
            Warning.Kind.UNRELIABLE_SCORES.saying(message).inRows(rows).forModels(List.of(model)));
      }
    }
    return warnings;
  }

  private static boolean isParetoK(String name) {
    return name.regionMatches(true, 0, LogDensities.PARETO_K, 0, LogDensities.PARETO_K.length());
  }

  /** Unlike other numbers of a table, these may be infinite or missing. */
  private double[] numbers(String name, double ifMissing) {
    Optional<Column> found =
        table.columnNames().stream()
            .filter(own -> own.equals(name) || (!table.has(name) && own.equalsIgnoreCase(name)))
            .findFirst()
            .map(table::column);
    double[] numbers = new double[table.rowCount()];
    String[] cells = found.map(Column::texts).orElse(new String[0]);
    for (int row = 0; row < numbers.length; row++) {
      boolean missing = row >= cells.length || cells[row].isEmpty();
      numbers[row] = missing ? ifMissing : Numbers.parse(cells[row]);
      if (Double.isNaN(numbers[row])) {
        throw found.orElseThrow().error(row, "a Pareto k must be a number, Inf or empty.");
      }
    }
    return numbers;
  }
}
