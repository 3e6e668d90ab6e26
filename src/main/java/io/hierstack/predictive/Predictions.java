package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Stats;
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

  static Predictions read(
      Scoring scoring, Table table, List<String> models, Map<String, VariableDraws> draws) {
    return read(scoring, table, models, draws, Map.of());
  }

  static Predictions read(
      Scoring given,
      Table table,
      List<String> models,
      Map<String, VariableDraws> draws,
      Map<String, Spread> spreads) {
    ModelReader reader = new ModelReader(given, table, models, draws);
    List<Forecasts> forecasts =
        models.stream()
            .map(model -> reader.read(model, Optional.ofNullable(spreads.get(model))))
            .toList();
    return new Predictions(reader.scoring(), table, models, forecasts, List.of());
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
    List<Forecasts> subset =
        forecasts.stream()
            .map(all -> new Forecasts(all.reading(), row -> all.byRow().apply(places[row])))
            .toList();
    return new Predictions(scoring, table.rows(places), models, subset, List.of());
  }

  public List<String> models() {
    return models;
  }

  /** The classes that the forecasts number from 0; empty if the outcome is a number. */
  public List<String> classes() {
    return scoring.classes();
  }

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

  /** The increasing levels at which some model was given as quantiles; empty if none was. */
  public double[] quantileLevels() {
    Headers headers = new Headers(table, scoring.outcome());
    return models.stream()
        .filter(model -> classes().isEmpty())
        .filter(
            model ->
                new NumericReader(headers, model, scoring)
                    .kind()
                    .equals(Optional.of(NumericReader.Kind.QUANTILES)))
        .flatMap(model -> headers.quantiles(model).keySet().stream())
        .mapToDouble(Double::doubleValue)
        .distinct()
        .sorted()
        .toArray();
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
