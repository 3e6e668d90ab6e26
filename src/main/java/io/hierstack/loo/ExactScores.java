package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The table of {@code loo --exact}: a row number, and each model's refitted score or nothing. */
final class ExactScores {
  private static final String ROW = "row";

  private final Table table;
  private final Map<String, String> columnOfModel = new HashMap<>();

  ExactScores(Table table, Collection<String> models) {
    this.table = table;
    table.column(ROW).numbers();
    List<String> expected = models.stream().map(model -> LogDensities.PREFIX + model).toList();
    for (String column : table.columnNames()) {
      if (expected.contains(column)) {
        columnOfModel.put(column.substring(LogDensities.PREFIX.length()), column);
      } else if (column.equals("lpd") && models.size() == 1) {
        columnOfModel.put(models.iterator().next(), column);
      } else if (column.startsWith(LogDensities.PREFIX)) {
        throw InputException.of(
            "%s has scores in '%s', but there is no such model. %s",
            table.source(), column, Text.suggest(column, expected));
      }
    }
    if (columnOfModel.isEmpty()) {
      throw InputException.of(
          "%s has no scores. Beside 'row' it needs a column named %s.",
          table.source(), models.size() == 1 ? "lpd" : "one of " + Text.list(expected));
    }
  }

  Loo applyTo(String model, Loo loo) {
    String name = columnOfModel.get(model);
    if (name == null) {
      return loo;
    }
    String[] cells = table.column(name).texts();
    Table given =
        table.rows(IntStream.range(0, table.rowCount()).filter(i -> !cells[i].isEmpty()).toArray());
    Column rowColumn = given.column(ROW);
    double[] rows = rowColumn.numbers();
    double[] scores = given.column(name).logDensities();
    int count = loo.points().size();
    Map<Integer, Double> byRow = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      if (rows[i] != Math.rint(rows[i]) || rows[i] < 1 || rows[i] > count) {
        throw rowColumn.error(
            i, Text.format("it must be an observation's number, from 1 to %,d.", count));
      }
      if (byRow.put((int) rows[i] - 1, scores[i]) != null) {
        throw rowColumn.error(i, "this observation already has a score in " + name + ". Keep one.");
      }
    }
    return loo.withExact(byRow);
  }
}
