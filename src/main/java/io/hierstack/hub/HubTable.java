package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A hub's table. Its columns go by snake_case names, and any of its cells may be missing. */
final class HubTable {
  private static final Pattern UNNAMED =
      Pattern.compile("column\\d+|Unnamed: [\\d.]+|\\.\\.\\.\\d+|__index_level_\\d+__");
  private static final Pattern INDEX_NAME = Pattern.compile("index|level_0|X|V1");

  private final Table table;
  private final Map<String, String> headers = new LinkedHashMap<>();

  HubTable(Table table) {
    this.table = table;
    for (String name : table.columnNames()) {
      if (!isIndex(name)) {
        headers.putIfAbsent(snakeCase(name), name);
      }
    }
  }

  static String snakeCase(String name) {
    return name.toLowerCase(Locale.ROOT).replace(' ', '_');
  }

  /** Whether the column holds the row labels that pandas or R wrote. */
  private boolean isIndex(String name) {
    return UNNAMED.matcher(name).matches()
        || (INDEX_NAME.matcher(name).matches()
            && Arrays.stream(table.column(name).texts()).distinct().count() == table.rowCount());
  }

  List<String> names() {
    return List.copyOf(headers.keySet());
  }

  boolean has(String name) {
    return headers.containsKey(name);
  }

  /** The first of these columns that is there. */
  String require(List<String> choices) {
    return Hubverse.firstOf(choices, headers.keySet())
        .orElseThrow(
            () ->
                InputException.of(
                    "%s needs a column named %s, but has %s.",
                    table.source(), String.join(" or ", choices), Text.list(table.columnNames())));
  }

  Column column(String name) {
    return table.column(headers.getOrDefault(name, name));
  }

  /** The rows whose output type, in lower case, is wanted; all rows if there is no such column. */
  HubTable ofTypes(Predicate<String> wanted) {
    if (!has(Hubverse.OUTPUT_TYPE)) {
      return this;
    }
    String[] types = column(Hubverse.OUTPUT_TYPE).texts();
    IntStream rows = IntStream.range(0, types.length);
    return new HubTable(table.rows(rows.filter(i -> wanted.test(snakeCase(types[i]))).toArray()));
  }

  /** Spelled so that 01 equals 1, since spreadsheets drop the zero of a location's code. */
  String[] cells(String name) {
    Column column = column(name);
    if (column.kind() == Column.Kind.DATE || Hubverse.isDate(name)) {
      return dates(name);
    }
    Map<String, String> known = new HashMap<>();
    return Arrays.stream(column.texts())
        .map(text -> known.computeIfAbsent(text, Levels::canonical))
        .toArray(String[]::new);
  }

  /** As 2016-03-01, or empty where a cell is missing. */
  String[] dates(String name) {
    Column column = column(name);
    double[] days = column.numbersWithGaps();
    Map<Double, String> known = new HashMap<>();
    String[] dates = new String[days.length];
    for (int row = 0; row < days.length; row++) {
      if (!Double.isNaN(days[row]) && column.kind() == Column.Kind.NUMBER) {
        throw column.error(row, "a date is needed here. Write it as 2016-03-01.");
      }
      dates[row] = known.computeIfAbsent(days[row], HubTable::date);
    }
    return dates;
  }

  /** One row of these columns. */
  static List<String> across(List<String[]> columns, int row) {
    List<String> cells = new ArrayList<>(columns.size());
    columns.forEach(column -> cells.add(column[row]));
    return cells;
  }

  private static String date(double days) {
    return Double.isNaN(days) ? "" : LocalDate.ofEpochDay((long) Math.floor(days)).toString();
  }
}
