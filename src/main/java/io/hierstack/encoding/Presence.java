package io.hierstack.encoding;

import io.hierstack.model.LogDensities;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Which models a table of new rows has, judged by their log densities or else their predictions.
 */
public final class Presence {
  private static final Pattern QUANTILE = Pattern.compile("q[\\d.]+_");

  private Presence() {}

  /**
   * As [model][row], 1 where the model is missing. A row with no sign of any model has them all.
   */
  public static double[][] absent(Table table, List<String> models, List<String> densityColumns) {
    List<List<Column>> scores =
        densityColumns.stream()
            .map(
                name ->
                    Stream.of(name, LogDensities.PREFIX + name)
                        .filter(table::has)
                        .map(table::column)
                        .toList())
            .toList();
    List<List<Column>> predictions =
        models.stream()
            .map(
                model ->
                    table.columnNames().stream()
                        .filter(name -> owner(name, models).equals(Optional.of(model)))
                        .map(table::column)
                        .toList())
            .toList();
    double[][] absent = new double[models.size()][table.rowCount()];
    boolean gaps = false;
    for (int row = 0; row < table.rowCount(); row++) {
      List<List<Column>> signs = anyModel(scores, row) ? scores : predictions;
      if (anyModel(signs, row)) {
        for (int k = 0; k < absent.length; k++) {
          absent[k][row] = anyValue(signs.get(k), row) ? 0 : 1;
          gaps |= absent[k][row] == 1;
        }
      }
    }
    return gaps ? absent : new double[0][];
  }

  /** Whether {@link #absent} reads a column of this name. */
  public static boolean isSign(String column, List<String> models, List<String> densityColumns) {
    return densityColumns.contains(column) || owner(column, models).isPresent();
  }

  /**
   * The model whose prediction a column holds. Of {@code a} and {@code a_b}, the longer takes
   * {@code p_a_b}.
   */
  private static Optional<String> owner(String column, List<String> models) {
    String prefix = column.substring(0, column.indexOf('_') + 1);
    String rest = column.substring(prefix.length());
    boolean classes = prefix.equals("p_");
    if (!classes && !prefix.equals("mean_") && !QUANTILE.matcher(prefix).matches()) {
      return Optional.empty();
    }
    return models.stream()
        .filter(model -> rest.equals(model) || (classes && rest.startsWith(model + "_")))
        .max(Comparator.comparingInt(String::length));
  }

  private static boolean anyModel(List<List<Column>> byModel, int row) {
    return byModel.stream().anyMatch(columns -> anyValue(columns, row));
  }

  private static boolean anyValue(List<Column> columns, int row) {
    return columns.stream().anyMatch(column -> !column.isMissing(row));
  }
}
