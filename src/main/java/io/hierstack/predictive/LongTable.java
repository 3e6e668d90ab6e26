package io.hierstack.predictive;

import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.predictive.Header.Part;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table with a row for each observation and model, and perhaps for each quantile too. */
final class LongTable {
  private static final Pattern MODEL = Pattern.compile("(?i)\\.?model([_. ]?(id|name))?");
  private static final Pattern SCORE = Pattern.compile("(?i)lpd|elpd(_loo|_kfold)?");
  private static final Pattern LEVEL = Pattern.compile("(?i)quantile(_level)?|output_type_id");
  private static final Pattern VALUE = Pattern.compile("(?i)value|predicted");

  /** A distribution as fable writes it. Only a normal's second number, its variance, is read. */
  private static final Pattern DISTRIBUTION =
      Pattern.compile("N\\(.+, ?(?<variance>[^)]+)\\)|[a-zA-Z]{1,12}[(\\[].*[)\\]]");

  /** Stands for a model's name, to ask how a column would be read in a wide table. */
  private static final String ANY_MODEL = "m";

  private final Table table;
  private final String modelColumn;
  private final String[] models;
  private final List<String> parts;
  private final List<String> classesByName;
  private final Optional<String> level;

  private LongTable(Table table, String modelColumn, List<String> parts, Optional<String> level) {
    this.table = table;
    this.modelColumn = modelColumn;
    this.models = modelNames(table, modelColumn);
    this.parts = parts;
    this.classesByName = parts.stream().filter(part -> isPredictedClass(table, part)).toList();
    this.level = level;
  }

  /** Empty if the table is wide, even if an input is called "model", as a car's might be. */
  static Optional<LongTable> of(Table table) {
    Optional<String> model = named(table, MODEL).findFirst();
    if (model.isEmpty()
        || table.columnNames().stream().anyMatch(name -> name.matches("(?i)lpd_.+"))
        || isWide(table)) {
      return Optional.empty();
    }
    Optional<String> level =
        named(table, LEVEL).findFirst().filter(name -> named(table, VALUE).findAny().isPresent());
    List<String> parts =
        level.isPresent()
            ? named(table, VALUE).limit(1).toList()
            : Stream.concat(
                    named(table, SCORE).limit(1),
                    table.columnNames().stream().filter(name -> isPart(table, name)))
                .toList();
    return level.isPresent() || makeForecasts(table, parts)
        ? Optional.of(new LongTable(table, model.get(), parts, level))
        : Optional.empty();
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
    requireAgreement(shared, levels, observations, count);
    int[] firstRows = new int[count];
    for (int row = models.length - 1; row >= 0; row--) {
      firstRows[observations[row]] = row;
    }
    Map<String, String[]> columns = new LinkedHashMap<>();
    boolean hasClasses = sumToOne(table, classColumns(table, parts));
    for (String part : parts) {
      Column column = table.column(part);
      // The likeliest class says nothing that the probabilities do not.
      if (part.equals(".pred_class") || (hasClasses && part.equals("predict"))) {
        continue;
      }
      String[] cells = column.texts();
      boolean isDistribution = isDistribution(table, part);
      for (int row = 0; row < cells.length; row++) {
        String cell =
            column.isMissing(row) ? "" : isDistribution ? variance(cells[row]) : cells[row];
        if (!cell.isEmpty() && Double.isNaN(Numbers.parse(cell))) {
          throw column.error(row, "the value is not a number. Correct it or drop the row.");
        }
        if (!isDistribution || !cell.isEmpty()) {
          String stem = level.isPresent() ? levels[row] : isDistribution ? "var" : part;
          String name = wideName(stem, models[row]);
          columns.computeIfAbsent(name, key -> new String[count])[observations[row]] = cell;
        }
      }
    }
    Table first = table.rows(firstRows);
    Table.Builder wide = Table.builder().source(table.source() + ", made wide");
    shared.forEach(name -> wide.add(first.column(name)));
    columns.forEach(wide::add);
    return wide.build();
  }

  private static boolean isWide(Table table) {
    Headers headers = new Headers(table.columnNames(), Scoring.withoutOutcome());
    return headers.numericModels().stream()
            .filter(
                model ->
                    headers.of(model).stream()
                        .anyMatch(
                            h ->
                                !h.column().startsWith(".pred_")
                                    && h.convention() != Header.Convention.GENERIC))
            .count()
        > 1;
  }

  /** In tidymodels, one kind of model may have several workflows, and each several settings. */
  private static String[] modelNames(Table table, String modelColumn) {
    String[] names = table.column(modelColumn).levels();
    for (String finer : List.of("wflow_id", ".config")) {
      String[] cells = table.has(finer) ? table.column(finer).texts() : names;
      if (!determines(names, cells)) {
        Arrays.setAll(names, i -> finer.equals(".config") ? names[i] + "_" + cells[i] : cells[i]);
      }
    }
    return names;
  }

  private static boolean isPart(Table table, String name) {
    boolean isText = table.column(name).kind() != Column.Kind.NUMBER;
    return readings(name)
            .anyMatch(
                h ->
                    !isText
                        || h.convention() != Header.Convention.GENERIC
                        || name.equals("predict"))
        || (isText ? isDistribution(table, name) : isPredictedClass(table, name));
  }

  /** How the column would be read if it had a model's name, as it will in the wide table. */
  private static Stream<Header> readings(String name) {
    return Header.of(withModel(name, ANY_MODEL)).stream().filter(h -> h.model().equals(ANY_MODEL));
  }

  /** Inputs with names such as sd, q1 or p_value do not make a forecast. */
  private static boolean makeForecasts(Table table, List<String> parts) {
    List<Header> readings = parts.stream().flatMap(LongTable::readings).toList();
    List<String> numbered =
        parts.stream()
            .filter(part -> !part.matches("(?i)[pq]\\d"))
            .filter(part -> readings(part).anyMatch(h -> h.part() == Part.QUANTILE))
            .toList();
    return parts.stream().anyMatch(SCORE.asMatchPredicate())
        || readings.stream().anyMatch(h -> h.part() == Part.MEAN || h.part() == Part.CHANCE)
        || numbered.size() > 1
        || sumToOne(table, classColumns(table, parts));
  }

  private static List<String> classColumns(Table table, List<String> parts) {
    return parts.stream()
        .filter(
            p -> isPredictedClass(table, p) || readings(p).anyMatch(h -> h.part() == Part.CLASS))
        .toList();
  }

  /** H2O names the columns of probabilities for the classes that its column "predict" holds. */
  private static boolean isPredictedClass(Table table, String name) {
    return table.has("predict")
        && table.column("predict").kind() == Column.Kind.TEXT
        && Arrays.asList(table.column("predict").texts()).contains(name);
  }

  private static boolean isDistribution(Table table, String name) {
    return table.has(".mean")
        && table.column(name).kind() == Column.Kind.TEXT
        && !MODEL.matcher(name).matches()
        && Arrays.stream(table.column(name).texts())
            .allMatch(cell -> cell.isEmpty() || DISTRIBUTION.matcher(cell).matches());
  }

  private static String variance(String distribution) {
    Matcher parts = DISTRIBUTION.matcher(distribution);
    return parts.matches() && parts.group("variance") != null ? parts.group("variance") : "";
  }

  /**
   * Refuses a column that alone keeps rows apart that the others would pair, such as an outcome
   * that two models saw in different versions. Those models would otherwise seem to be missing.
   */
  private void requireAgreement(
      List<String> shared, String[] levels, int[] observations, int count) {
    String[] slots = new String[models.length];
    Arrays.setAll(slots, row -> models[row] + "\n" + (level.isPresent() ? levels[row] : ""));
    int[] sizes = new int[count];
    Arrays.stream(observations).forEach(observation -> sizes[observation]++);
    int largest = Arrays.stream(sizes).max().orElse(0);
    long incomplete = Arrays.stream(sizes).filter(size -> size < largest).count();
    boolean allIncomplete = largest < Arrays.stream(slots).distinct().count();
    if (shared.size() < 2 || (incomplete == 0 && !allIncomplete)) {
      return;
    }
    List<String[]> cells = shared.stream().map(name -> table.column(name).texts()).toList();
    for (int suspect = shared.size() - 1; suspect >= 0; suspect--) {
      Map<List<String>, Integer> firstRows = new HashMap<>();
      Set<String> taken = new HashSet<>();
      int clash = -1;
      boolean pairsOnce = true;
      for (int row = 0; row < models.length && pairsOnce; row++) {
        List<String> key = new ArrayList<>();
        for (int j = 0; j < cells.size(); j++) {
          key.add(j == suspect ? "" : cells.get(j)[row]);
        }
        int first = firstRows.merge(key, row, Math::min);
        pairsOnce = taken.add(first + "\n" + slots[row]);
        clash = clash < 0 && observations[first] != observations[row] ? row : clash;
      }
      if (pairsOnce && clash >= 0 && 4L * (count - firstRows.size()) >= incomplete) {
        throw table
            .column(shared.get(suspect))
            .error(
                clash,
                Text.format(
                    "model '%s' has another value here than an earlier row has for the same"
                        + " observation. Give all models the same '%s', or remove the column.",
                    models[clash], shared.get(suspect)));
      }
    }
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

  private String wideName(String part, String model) {
    if (SCORE.matcher(part).matches()) {
      return "lpd_" + model;
    }
    return withModel(classesByName.contains(part) ? "p_" + part : part, model);
  }

  private static String withModel(String part, String model) {
    return part.toLowerCase(Locale.ROOT).startsWith("p_")
        ? "p_" + model + part.substring(1)
        : part + "_" + model;
  }

  private static boolean sumToOne(Table table, List<String> columns) {
    List<String[]> cells = columns.stream().map(name -> table.column(name).texts()).toList();
    return !columns.isEmpty()
        && IntStream.range(0, table.rowCount())
            .mapToDouble(
                row -> cells.stream().mapToDouble(column -> Numbers.parse(column[row])).sum())
            .noneMatch(total -> Math.abs(total - 1) > Mixture.SUM_TOLERANCE);
  }

  private static Stream<String> named(Table table, Pattern pattern) {
    return table.columnNames().stream().filter(pattern.asMatchPredicate());
  }
}
