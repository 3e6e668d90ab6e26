package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The quantiles in one file of model output, in a form small enough to keep a hub's worth. */
final class Submission {
  /**
   * One model's quantiles for one task.
   *
   * @param cells of the task columns, in canonical spelling
   * @param texts the same, as they were written
   */
  record Entry(String model, List<String> cells, List<String> texts, Quantiles quantiles) {}

  private record Key(String model, List<String> cells) {}

  final String source;
  final List<String> columns;
  final List<String> taskColumns;
  final List<Entry> entries;

  /** How many rows each other output type has. */
  final Map<String, Long> otherTypes = new TreeMap<>();

  /** The model is named by the column {@code model_id}, or else by the file's folder. */
  Submission(Table table, Optional<String> folder, HubConfig config) {
    HubTable all = new HubTable(table);
    source = table.source();
    columns = all.names();
    taskColumns = columns.stream().filter(name -> !Hubverse.OUTPUT.contains(name)).toList();
    for (String name : List.of(Hubverse.OUTPUT_TYPE, Hubverse.LEVEL, Hubverse.VALUE)) {
      all.require(List.of(name));
    }
    if (folder.isEmpty() && !all.has(Hubverse.MODEL)) {
      throw new InputException(
          source
              + " does not say whose forecasts it holds. Add a column model_id, or give the hub's"
              + " model-output folder, which has a folder for each model.");
    }
    for (String type : all.column(Hubverse.OUTPUT_TYPE).texts()) {
      if (!type.equalsIgnoreCase(Hubverse.QUANTILE)) {
        otherTypes.merge(type.isEmpty() ? "NA" : type.toLowerCase(Locale.ROOT), 1L, Long::sum);
      }
    }
    entries =
        read(
            all.ofTypes(Hubverse.QUANTILE::equals),
            folder.orElse(""),
            all.require(config.referenceDates));
  }

  private List<Entry> read(HubTable rows, String folder, String dateColumn) {
    int date = taskColumns.indexOf(dateColumn);
    List<String[]> cells =
        taskColumns.stream()
            .map(name -> name.equals(dateColumn) ? rows.dates(name) : rows.cells(name))
            .toList();
    List<String[]> texts = taskColumns.stream().map(name -> rows.column(name).texts()).toList();
    double[] levels = rows.column(Hubverse.LEVEL).numbers();
    double[] values = rows.column(Hubverse.VALUE).numbersWithGaps();
    String[] models = new String[levels.length];
    Arrays.fill(models, folder);
    if (rows.has(Hubverse.MODEL)) {
      models = rows.column(Hubverse.MODEL).texts();
    }
    Map<Key, Entry> found = new LinkedHashMap<>();
    for (int row = 0; row < levels.length; row++) {
      if (!(levels[row] >= 0 && levels[row] <= 1)) {
        throw rows.column(Hubverse.LEVEL)
            .error(row, "a quantile's level must be from 0 to 1, such as 0.25.");
      }
      if (models[row].isEmpty() || cells.get(date)[row].isEmpty()) {
        throw rows.column(models[row].isEmpty() ? Hubverse.MODEL : dateColumn)
            .error(row, "the value is missing. Fill it in or drop the row.");
      }
      int first = row;
      found
          .computeIfAbsent(
              new Key(models[row], HubTable.across(cells, row)),
              key ->
                  new Entry(key.model, key.cells, HubTable.across(texts, first), new Quantiles()))
          .quantiles
          .add(levels[row], values[row]);
    }
    return List.copyOf(found.values());
  }
}
