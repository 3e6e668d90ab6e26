package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Each model's forecast for each row of a table, as a {@link Scoring} read them. Immutable. */
public final class Predictions {
  private final Scoring scoring;
  private final Table table;
  private final List<String> models;
  private final List<Forecasts> forecasts;
  private final List<Warning> warnings;
  private final Lazy<double[]> observed = new Lazy<>(this::readOutcomes);

  private Predictions(
      Scoring scoring,
      Table table,
      List<String> models,
      List<Forecasts> forecasts,
      List<Warning> warnings) {
    this.scoring = scoring;
    this.table = table;
    this.models = List.copyOf(models);
    this.forecasts = forecasts;
    this.warnings = List.copyOf(warnings);
  }

  /**
   * The predictions behind these models' log densities, if the table says how it was scored and
   * still has their columns and the outcome. Point forecasts have the spread of all scored rows.
   */
  public static Optional<Predictions> recordedIn(Table table, List<String> models) {
    return Scoring.recordedIn(table)
        .filter(scoring -> scoring.outcome().filter(table::has).isPresent())
        .filter(scoring -> scoring.available(table, models).equals(models))
        .map(scoring -> read(scoring, table, models, Map.of()));
  }

  /**
   * A long table, which has a column {@code model} and a row for each observation and model, with a
   * row for each observation instead: {@code mean} becomes {@code mean_NAME}, {@code lpd} becomes
   * {@code lpd_NAME}, and so on. Any other table is returned as it is.
   */
  public static Table wide(Table table) {
    return LongTable.of(table).map(LongTable::widen).orElse(table);
  }

  /** What to tell people if {@link #wide} changed a table. */
  public static Optional<String> wideningNote(Table given, Table wide) {
    return wide.columnNames().equals(given.columnNames())
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "%s is long, with a row for each observation and model. It was read as %s, with a"
                    + " column for each model: %s.",
                given.source(), Text.count(wide.rowCount(), "row"), Text.list(wide.columnNames())));
  }

  static Predictions read(
      Scoring scoring, Table table, List<String> models, Map<String, VariableDraws> draws) {
    return read(scoring, table, models, draws, Map.of());
  }

  /** Point forecasts of held-out rows come ready made, with spreads from the other rows. */
  static Predictions read(
      Scoring given,
      Table table,
      List<String> models,
      Map<String, VariableDraws> draws,
      Map<String, IntFunction<Optional<Predictive>>> heldOut) {
    List<String> inColumns = models.stream().filter(model -> !draws.containsKey(model)).toList();
    PredictionColumns columns = given.columns(table.columnNames(), inColumns);
    Scoring scoring = columns.scoring();
    double[][] cells =
        columns.names().stream().map(name -> cells(table, name, columns)).toArray(double[][]::new);
    List<Forecasts> forecasts = new ArrayList<>();
    for (String model : models) {
      VariableDraws drawn = draws.get(model);
      if (drawn != null) {
        forecasts.add(Forecasts.ofDraws(model, drawn, table.rowCount(), scoring));
        continue;
      }
      if (!columns.has(model)) {
        throw PredictionColumns.noPredictions(table.source(), model);
      }
      int k = inColumns.indexOf(model);
      IntFunction<Optional<Predictive>> byRow =
          heldOut.getOrDefault(model, row -> columns.forecast(k, place -> cells[place][row]));
      forecasts.add(
          new Forecasts(
              columns.reading(k),
              row -> columns.isPresent(k, place -> cells[place][row]),
              row -> {
                try {
                  return byRow.apply(row);
                } catch (ForecastReader.BadCell e) {
                  throw table.column(e.column).error(row, e.problem);
                }
              }));
    }
    return new Predictions(scoring, table, models, forecasts, List.of());
  }

  /** Degrees of freedom alone may be Inf, which means a normal. */
  private static double[] cells(Table table, String name, PredictionColumns columns) {
    Column column = table.column(name);
    return columns.headers().byColumn().getOrDefault(name, List.of()).stream()
            .anyMatch(header -> header.part() == Header.Part.DF)
        ? Arrays.stream(column.texts()).mapToDouble(Numbers::parse).toArray()
        : column.numbersWithGaps();
  }

  /** With everything settled. */
  public Scoring scoring() {
    return scoring;
  }

  /** A row for each observation. If it was scored, with {@code lpd_NAME} and its record added. */
  public Table table() {
    return table;
  }

  /** These rows, counted from 0, in this order. */
  public Predictions rows(int[] picked) {
    int[] places = picked.clone();
    List<Forecasts> subset = forecasts.stream().map(all -> all.rows(places)).toList();
    return new Predictions(scoring, table.rows(places), models, subset, List.of());
  }

  /**
   * The predictions of a table whose rows were read in parts, as folds are.
   *
   * @param rows where each part's rows stand in the table; a later part overrules an earlier one
   */
  public static Predictions joined(Table table, List<Predictions> parts, List<int[]> rows) {
    Predictions[] partOf = new Predictions[table.rowCount()];
    int[] place = new int[partOf.length];
    for (int p = 0; p < parts.size(); p++) {
      for (int i = 0; i < rows.get(p).length; i++) {
        partOf[rows.get(p)[i]] = parts.get(p);
        place[rows.get(p)[i]] = i;
      }
    }
    Predictions first = parts.get(0);
    List<Forecasts> forecasts =
        IntStream.range(0, first.models.size())
            .mapToObj(
                k ->
                    new Forecasts(
                        first.forecasts.get(k).reading(),
                        row -> partOf[row].isPresent(place[row], k),
                        row -> partOf[row].get(place[row], k)))
            .toList();
    return new Predictions(first.scoring, table, first.models, forecasts, List.of());
  }

  /** The models, in the order that numbers them. */
  public List<String> models() {
    return models;
  }

  /** The classes that the forecasts number from 0; empty if the outcome is a number. */
  public List<String> classes() {
    return scoring.classes();
  }

  /** The values that the outcome can take; for classes, their numbers. */
  public Support support() {
    return classes().isEmpty() ? scoring.support() : Support.COUNTS;
  }

  /** How each model was read, for people. */
  public Map<String, String> readings() {
    Map<String, String> readings = new LinkedHashMap<>();
    for (int k = 0; k < models.size(); k++) {
      readings.put(models.get(k), forecasts.get(k).reading());
    }
    return Collections.unmodifiableMap(readings);
  }

  /** The {@link #readings} and the support, as sentences. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    readings().forEach((model, how) -> notes.add("Model " + model + ": " + how + "."));
    Support support = support();
    if (classes().isEmpty() && support.whole()) {
      notes.add(
          "The outcome is read as a count, so every model gives each whole number a probability.");
    } else if (classes().isEmpty() && support.isBounded()) {
      notes.add(
          "The outcome is read as at least "
              + Numbers.format(support.lower())
              + ", so every model gives that value a probability.");
    }
    return List.copyOf(notes);
  }

  /** The increasing levels at which some model was given as quantiles; empty if none was. */
  public double[] quantileLevels() {
    Headers headers = new Headers(table.columnNames(), scoring);
    return models.stream()
        .filter(model -> classes().isEmpty())
        .filter(
            model -> new NumericReader(headers, model, scoring).is(NumericReader.Kind.QUANTILES))
        .flatMap(model -> headers.quantiles(model).keySet().stream())
        .mapToDouble(Double::doubleValue)
        .distinct()
        .sorted()
        .toArray();
  }

  /** Whether that model made a forecast for the row. It is quicker than {@link #get}. */
  public boolean isPresent(int row, int model) {
    return forecasts.get(model).isPresent().test(row);
  }

  /** Empty if that model made no forecast for the row. Both count from 0. */
  public Optional<Predictive> get(int row, int model) {
    return forecasts.get(model).byRow().apply(row);
  }

  /** A row's mixture, with the weights of {@link #models} rescaled over those that forecast it. */
  public Predictive mixture(int row, double[] weights) {
    List<Predictive> parts = new ArrayList<>();
    double[] shares = new double[weights.length];
    for (int k = 0; k < weights.length; k++) {
      Optional<Predictive> part = get(row, k);
      shares[parts.size()] = part.isPresent() ? weights[k] : 0;
      part.ifPresent(parts::add);
    }
    if (parts.isEmpty()) {
      throw table.error(row, "no model has a prediction here. Fill one in, or remove the row.");
    }
    double total = Stats.sum(shares);
    // Models without weight share it equally when no other is present.
    return Predictive.mixture(
        Arrays.stream(shares, 0, parts.size())
            .map(share -> total == 0 ? 1.0 / parts.size() : share / total)
            .toArray(),
        parts);
  }

  /** A row's outcome, or the number of its class. */
  public double observed(int row) {
    return observed.get()[row];
  }

  /** Doubts about the predictions that scoring raised, each with a remedy. */
  public List<Warning> typedWarnings() {
    return warnings;
  }

  /** The messages of {@link #typedWarnings}. */
  public List<String> warnings() {
    return Warning.messages(warnings);
  }

  Predictions scored(List<Warning> earlier) {
    Scores scores = new Scores(this);
    List<Warning> all = new ArrayList<>(earlier);
    all.addAll(scores.warnings());
    return new Predictions(scoring, scores.table(), models, forecasts, all);
  }

  private double[] readOutcomes() {
    Column outcome =
        table.column(
            scoring.outcome().orElseThrow(() -> new InputException("No outcome was named.")));
    if (classes().isEmpty()) {
      return outcome.numbers();
    }
    String[] levels = outcome.levels();
    double[] numbers = Arrays.stream(levels).mapToDouble(classes()::indexOf).toArray();
    for (int row = 0; row < numbers.length; row++) {
      if (numbers[row] < 0) {
        throw outcome.error(
            row, "'" + levels[row] + "' is not a class. " + Text.suggest(levels[row], classes()));
      }
    }
    return numbers;
  }
}
