package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Header.Part;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Which columns hold some models' predictions, and how a row's numbers become forecasts. It is
 * decided from the columns' names and a {@link Scoring} alone, so it serves a table and a single
 * row alike. Immutable and thread-safe.
 */
public final class PredictionColumns {
  private final Scoring given;
  private final List<String> models;
  private final Headers headers;
  private final ClassReader classReader;
  private final List<String> names;

  /** By model, the places among the names of the columns in which a value shows it present. */
  private final int[][] signs;

  /** Computed on first use: columns may show which models are present yet make no forecast. */
  private final Lazy<Scoring> settled = new Lazy<>(this::settle);

  private final List<Lazy<Placed>> readers = new ArrayList<>();

  /** A model's reader, and the places of its columns among the names. */
  private record Placed(ForecastReader reader, int[] places) {}

  PredictionColumns(Scoring given, Collection<String> columns, List<String> models) {
    if (Set.copyOf(models).size() < models.size()) {
      throw new InputException("A model is listed twice in " + Text.list(models) + ". Remove one.");
    }
    this.given = given;
    this.models = List.copyOf(models);
    this.headers = new Headers(columns, given);
    this.classReader = new ClassReader(headers, this.models, given.classes(), true);
    this.names = models.stream().flatMap(model -> namesOf(model).stream()).distinct().toList();
    this.signs = models.stream().map(model -> places(signsOf(model))).toArray(int[][]::new);
    models.forEach(model -> readers.add(new Lazy<>(() -> reader(model))));
  }

  /** The models, in the order that they were asked for. */
  public List<String> models() {
    return models;
  }

  /** Exactly the columns that the models' forecasts are made from. */
  public List<String> names() {
    return names;
  }

  /** The columns that one model's forecasts are made from; empty if it has none. */
  public List<String> namesOf(String model) {
    return isNumeric(model) ? numeric(model, given).columns() : classReader.columns(model);
  }

  /** Whether a column is named as a part of some model's prediction, even one that is not read. */
  public boolean isPrediction(String column) {
    return headers.byColumn().getOrDefault(column, List.of()).stream()
        .anyMatch(header -> header.part() != Part.UNUSABLE && models.contains(header.model()));
  }

  /** Whether a model forecast a row, given a number or NaN for each of the {@link #names}. */
  public boolean isPresent(int model, double[] row) {
    return isPresent(model, place -> row[place]);
  }

  /** Each model's forecast, given a number or NaN for each of the {@link #names}. */
  public List<Optional<Predictive>> forecasts(double[] row) {
    List<Optional<Predictive>> forecasts = new ArrayList<>(models.size());
    try {
      for (int k = 0; k < models.size(); k++) {
        forecasts.add(forecast(k, place -> row[place]));
      }
    } catch (ForecastReader.BadCell e) {
      throw new InputException("Column '" + e.column + "': " + e.problem, e);
    }
    return forecasts;
  }

  /**
   * Which models each row of a table lacks, as [model][row] with 1 for absent; empty if none does.
   * A row is judged by its log densities, if it has any, and otherwise by its predictions. A row
   * with no sign of any model has them all.
   *
   * @param densityColumns each model's column of log densities, which the table need not have
   */
  public double[][] absent(Table table, List<String> densityColumns) {
    List<List<Column>> scores =
        densityColumns.stream()
            .map(name -> Stream.of(name, LogDensities.PREFIX + name))
            .map(spellings -> spellings.filter(table::has).map(table::column).toList())
            .toList();
    List<List<Column>> predictions =
        Arrays.stream(signs)
            .map(places -> Arrays.stream(places).mapToObj(names::get).map(table::column).toList())
            .toList();
    double[][] absent = new double[models.size()][table.rowCount()];
    boolean gaps = false;
    for (int row = 0; row < table.rowCount(); row++) {
      List<List<Column>> evidence = anyModel(scores, row) ? scores : predictions;
      if (anyModel(evidence, row)) {
        for (int k = 0; k < absent.length; k++) {
          absent[k][row] = anyValue(evidence.get(k), row) ? 0 : 1;
          gaps |= absent[k][row] == 1;
        }
      }
    }
    return gaps ? absent : new double[0][];
  }

  /** With the classes and the support, which a scoring that saw no outcomes leaves open. */
  public Scoring scoring() {
    return settled.get();
  }

  Headers headers() {
    return headers;
  }

  /** Whether the model's columns make whole forecasts. */
  boolean has(String model) {
    return scoring().classes().isEmpty()
        ? numeric(model, given).kind().isPresent()
        : !classReader.columns(model).isEmpty();
  }

  String reading(int model) {
    return readers.get(model).get().reader.reading();
  }

  /** The row gives the number at each place among the names. */
  boolean isPresent(int model, IntToDoubleFunction row) {
    for (int place : signs[model]) {
      if (!Double.isNaN(row.applyAsDouble(place))) {
        return true;
      }
    }
    return false;
  }

  Optional<Predictive> forecast(int model, IntToDoubleFunction row) {
    if (!isPresent(model, row)) {
      return Optional.empty();
    }
    Placed placed = readers.get(model).get();
    double[] cells = new double[placed.places.length];
    for (int j = 0; j < cells.length; j++) {
      cells[j] = row.applyAsDouble(placed.places[j]);
    }
    return Optional.of(placed.reader.forecast().apply(cells));
  }

  private Placed reader(String model) {
    if (!has(model)) {
      throw noPredictions("The row", model);
    }
    Scoring scoring = scoring();
    ForecastReader reader =
        scoring.classes().isEmpty()
            ? numeric(model, scoring).reader(pointColumns())
            : classReader.reader(model, scoring);
    return new Placed(reader, places(reader.columns()));
  }

  private List<String> pointColumns() {
    return models.stream()
        .map(model -> numeric(model, given))
        .filter(reader -> reader.is(NumericReader.Kind.POINT))
        .map(NumericReader::meanColumn)
        .toList();
  }

  static InputException noPredictions(String source, String model) {
    return InputException.of(
        "%s has no predictions for model '%s'. Name its columns %s, or give its draws with"
            + " --model NAME=GLOB. To average other columns, blend takes --columns PREFIX.",
        source, model, Headers.KINDS);
  }

  private boolean isNumeric(String model) {
    return given.classes().isEmpty()
        && (given.outcome().isPresent()
            || numeric(model, given).kind().isPresent()
            || classReader.columns(model).isEmpty());
  }

  private List<String> signsOf(String model) {
    return isNumeric(model) ? numeric(model, given).signs() : classReader.columns(model);
  }

  private int[] places(List<String> columns) {
    return columns.stream().mapToInt(names::indexOf).toArray();
  }

  private NumericReader numeric(String model, Scoring scoring) {
    return new NumericReader(headers, model, scoring);
  }

  /** What the columns and families imply, for a scoring that no held-out rows have settled. */
  private Scoring settle() {
    if (given.outcome().isPresent() && !given.classes().isEmpty()) {
      return given;
    }
    if (given.outcome().isEmpty() && !models.stream().allMatch(this::isNumeric)) {
      return classReader.settle(given, List.of(), models);
    }
    if (models.stream().noneMatch(m -> !namesOf(m).isEmpty() && given.familyOf(m).isForCounts())) {
      return given;
    }
    if (!given.isCounts().orElse(true)) {
      throw new InputException("--no-counts cannot go with a family for counts. Remove one.");
    }
    return given.counts(true);
  }

  private static boolean anyModel(List<List<Column>> byModel, int row) {
    return byModel.stream().anyMatch(columns -> anyValue(columns, row));
  }

  private static boolean anyValue(List<Column> columns, int row) {
    return columns.stream().anyMatch(column -> !column.isMissing(row));
  }
}
