package io.hierstack.predictive;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table with a row for each observation and model, and perhaps for each quantile too. */
final class LongTable {
  private static final Pattern MODEL = Pattern.compile("(?i)\\.?model([_. ]?(id|name))?");
  private static final Pattern SCORE = Pattern.compile("(?i)lpd|elpd(_loo|_kfold)?");
  private static final Pattern PART = Pattern.compile("(?i)" + Headers.PARTS + "|p_.+");
  private static final Pattern LEVEL = Pattern.compile("(?i)quantile(_level)?|output_type_id");
  private static final Pattern VALUE = Pattern.compile("(?i)value|predicted");

  private final Table table;
  private final String modelColumn;
  private final String[] models;
  private final List<String> parts;
  private final Optional<String> level;

  private LongTable(Table table, String modelColumn, List<String> parts, Optional<String> level) {
    this.table = table;
    this.modelColumn = modelColumn;
    this.models = table.column(modelColumn).levels();
    this.parts = parts;
    this.level = level;
  }

  /** Empty if the table is wide, even if an input is called "model", as a car's might be. */
  static Optional<LongTable> of(Table table) {
    Optional<String> model = named(table, MODEL).findFirst();
    if (model.isEmpty()
        || table.columnNames().stream().anyMatch(name -> name.matches("(?i)lpd_.+"))
        || new Headers(table, Optional.empty()).numericModels().size() > 1) {
      return Optional.empty();
    }
    Optional<String> level =
        named(table, LEVEL).findFirst().filter(name -> named(table, VALUE).findAny().isPresent());
    List<String> parts =
        level.isPresent()
            ? named(table, VALUE).limit(1).toList()
            : Stream.concat(named(table, SCORE).limit(1), named(table, PART)).toList();
    boolean onlyClasses = parts.stream().allMatch(part -> part.matches("(?i)p_.+"));
    // Inputs with names such as sd or q1 do not make a forecast.
    boolean forecasts =
        level.isPresent() || parts.stream().anyMatch(part -> !part.matches("(?i)sd|df|q\\d"));
    return !forecasts || (onlyClasses && !sumToOne(table, parts))
        ? Optional.empty()
        : Optional.of(new LongTable(table, model.get(), parts, level));
  }

  Table widen() {
    List<String> shared =
        table.columnNames().stream()
            .filter(name -> !name.equals(modelColumn) && !parts.contains(name))
            .filter(name -> !level.equals(Optional.of(name)) && isShared(name))
            .toList();
    String[] levels = level.map(this::quantileNames).orElse(new String[0]);
    int[] observations = observations(shared, levels);
    int count = Arrays.stream(observations).max().orElse(-1) + 1;
    int[] firstRows = new int[count];
    for (int row = models.length - 1; row >= 0; row--) {
      firstRows[observations[row]] = row;
    }
    Map<String, String[]> columns = new LinkedHashMap<>();
    for (String part : parts) {
      Column column = table.column(part);
      String[] cells = column.texts();
      for (int row = 0; row < cells.length; row++) {
        if (!column.isMissing(row) && Double.isNaN(Numbers.parse(cells[row]))) {
          throw column.error(row, "the value is not a number. Correct it or drop the row.");
        }
        String name = wideName(level.isPresent() ? levels[row] : part, models[row]);
        columns.computeIfAbsent(name, key -> new String[count])[observations[row]] = cells[row];
      }
    }
    Table first = table.rows(firstRows);
    Table.Builder wide = Table.builder().source(table.source() + ", made wide");
    shared.forEach(name -> wide.add(first.column(name)));
    columns.forEach(wide::add);
    return wide.build();
  }

  /** Rows that agree in the shared columns are one observation; repeats pair in their order. */
  private int[] observations(List<String> shared, String[] levels) {
    List<String[]> keys = shared.stream().map(name -> table.column(name).texts()).toList();
    Map<List<String>, List<Integer>> idsByKey = new HashMap<>();
    Map<List<String>, Integer> repeats = new HashMap<>();
    Map<Integer, Integer> rowsById = new HashMap<>();
    int[] observations = new int[models.length];
    for (int row = 0; row < models.length; row++) {
      int at = row;
      List<String> key = keys.stream().map(column -> Levels.canonical(column[at])).toList();
      List<Integer> ids = idsByKey.computeIfAbsent(key, unseen -> new ArrayList<>());
      String first = String.valueOf(ids.isEmpty() ? rowsById.size() : ids.get(0));
      int repeat =
          repeats.merge(
              List.of(first, models[row], level.isPresent() ? levels[row] : ""), 1, Integer::sum);
      if (repeat > ids.size()) {
        ids.add(rowsById.size());
      }
      observations[row] = ids.get(repeat - 1);
      rowsById.merge(observations[row], 1, Integer::sum);
    }
    for (List<Integer> ids : idsByKey.values()) {
      if (ids.stream().map(rowsById::get).distinct().count() > 1) {
        int last = ids.get(ids.size() - 1);
        int row =
            IntStream.range(0, models.length).filter(i -> observations[i] == last).min().orElse(0);
        throw table.error(
            row,
            Text.format(
                "model '%s' has this observation more often than another model has. Remove the"
                    + " repeat, or add a column that tells the observations apart.",
                models[row]));
      }
    }
    return observations;
  }

  /** Not a row number, which no two models share, nor a property of the model, such as its type. */
  private boolean isShared(String name) {
    String[] cells = table.column(name).texts();
    boolean describesModels =
        determines(models, cells) && Arrays.stream(cells).distinct().count() > 1;
    return Arrays.stream(models).distinct().count() < 2
        || !(describesModels || determines(cells, models));
  }

  private static boolean determines(String[] keys, String[] values) {
    Map<String, String> first = new HashMap<>();
    return IntStream.range(0, keys.length)
        .allMatch(i -> first.computeIfAbsent(keys[i], key -> values[i]).equals(values[i]));
  }

  private String[] quantileNames(String column) {
    double[] levels = table.column(column).numbers();
    String[] names = new String[levels.length];
    for (int row = 0; row < names.length; row++) {
      if (levels[row] < 0 || levels[row] > 1) {
        throw table
            .column(column)
            .error(row, Numbers.format(levels[row]) + " is not a level from 0 to 1. Correct it.");
      }
      BigDecimal percent = BigDecimal.valueOf(Math.round(levels[row] * 1e8), 6);
      names[row] = "q" + percent.stripTrailingZeros().toPlainString();
    }
    return names;
  }

  private static String wideName(String part, String model) {
    if (SCORE.matcher(part).matches()) {
      return "lpd_" + model;
    }
    return part.toLowerCase(Locale.ROOT).startsWith("p_")
        ? "p_" + model + part.substring(1)
        : part + "_" + model;
  }

  private static boolean sumToOne(Table table, List<String> columns) {
    List<String[]> cells = columns.stream().map(name -> table.column(name).texts()).toList();
    return IntStream.range(0, table.rowCount())
        .mapToDouble(row -> cells.stream().mapToDouble(column -> Numbers.parse(column[row])).sum())
        .noneMatch(total -> Math.abs(total - 1) > Mixture.SUM_TOLERANCE);
  }

  private static Stream<String> named(Table table, Pattern pattern) {
    return table.columnNames().stream().filter(pattern.asMatchPredicate());
  }
}
