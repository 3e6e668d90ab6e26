package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.predictive.Header.Part;
import io.hierstack.predictive.NumericReader.Kind;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Settles from held-out rows what a {@link Scoring} leaves open, and then reads them by it. */
final class Scorer {
  private final Scoring given;
  private final Table table;
  private final List<String> listed;
  private final Map<String, VariableDraws> draws;
  private final Column outcome;
  private final Headers headers;
  private final Map<String, IntFunction<Optional<Predictive>>> spreads = new HashMap<>();
  private final List<Warning> warnings = new ArrayList<>();

  Scorer(Scoring given, Table table, List<String> listed, Map<String, VariableDraws> draws) {
    this.table = table;
    this.listed = listed;
    this.draws = draws;
    this.outcome =
        table.column(
            given.outcome().orElseThrow(() -> new InputException("Scoring needs an --outcome.")));
    Scoring named = given.withOutcome(outcome.name());
    boolean isSettled = given.learnsFromRows() || !given.bareModels().isEmpty();
    this.given = isSettled ? named : named.withBareModels(BareColumns.find(table, named, listed));
    this.headers = new Headers(table.columnNames(), this.given);
  }

  /** The listed models' names, where a listed column such as mean_ridge stands for ridge. */
  static List<String> modelNames(Table table, List<String> listed) {
    return listed.stream()
        .map(name -> table.has(name) ? name.replaceFirst("(?i)^(p|mean)_(?=.)", "") : name)
        .toList();
  }

  Predictions score() {
    List<String> names = modelNames(table, listed);
    if (!names.equals(listed) && Scoring.withoutOutcome().available(table, listed).isEmpty()) {
      throw new InputException(
          "List the models by name, not by column: --models " + String.join(",", names));
    }
    Set<String> levels = new TreeSet<>(List.of(outcome.levels()));
    List<String> numericModels = headers.numericModels();
    List<String> withClasses = ClassReader.findModels(headers, levels);
    List<String> likeliest =
        headers.likeliest(
            Stream.concat(withClasses.stream(), numericModels.stream()).distinct().toList());
    List<String> classModels =
        withClasses.stream().filter(m -> likeliest.contains(m) || listed.contains(m)).toList();
    boolean zeroOrOne =
        Set.of("0", "1").containsAll(levels) || Set.of("FALSE", "TRUE").containsAll(levels);
    boolean hasText = levels.stream().anyMatch(level -> Double.isNaN(Numbers.parse(level)));
    boolean isClasses =
        given.positiveClass().isPresent()
            || (!given.isForNumbers() && (zeroOrOne || !classModels.isEmpty()))
            || (hasText
                && draws.isEmpty()
                && (numericModels.isEmpty() || !given.bareModels().isEmpty()));
    List<String> models =
        choose(
            !isClasses || (classModels.isEmpty() && zeroOrOne)
                ? numericModels.stream().filter(likeliest::contains).toList()
                : classModels,
            levels);
    Scoring scoring =
        isClasses
            ? new ClassReader(
                    headers,
                    Stream.concat(models.stream(), classModels.stream()).toList(),
                    levels,
                    false)
                .settle(given, levels, models.stream().filter(m -> !draws.containsKey(m)).toList())
            : settleNumbers(models, outcome.numbers());
    if (isClasses && given.isForNumbers()) {
      throw new InputException("--family, --counts and --lower are for numbers, not for classes.");
    }
    warnOfUnread(scoring.columns(table.columnNames(), models), numericModels);
    Predictions predictions = Predictions.read(scoring, table, models, draws, spreads);
    return predictions.scored(warnings);
  }

  /** Learns the listed point forecasts' spreads again, where there are enough rows to do so. */
  Predictions relearn() {
    List<String> taught =
        listed.stream()
            .filter(
                m ->
                    Arrays.stream(means(m)).filter(Double::isFinite).count()
                        >= SpreadLearner.FEWEST_RESIDUALS)
            .toList();
    Scoring scoring = learnSpreads(given, listed, taught);
    return Predictions.read(scoring, table, listed, draws, spreads).scored(List.of());
  }

  private List<String> choose(List<String> found, Set<String> levels) {
    Set<String> models = new LinkedHashSet<>(listed.isEmpty() ? found : listed);
    if (listed.isEmpty()) {
      models.addAll(draws.keySet());
      models.removeIf(this::warnsOfEmpty);
    }
    if (models.isEmpty()) {
      throw InputException.of(
          "%s has no predictions of '%s', which takes %s. Name each model's columns %s, or list the columns that hold point forecasts with --models. Its"
              + " columns: %s.",
          table.source(),
          outcome.name(),
          Text.count(levels.size(), "value"),
          Headers.KINDS,
          Text.list(table.columnNames()));
    }
    for (String model : given.modelsWithFamilies()) {
      if (!models.contains(model) && !found.contains(model)) {
        throw InputException.of(
            "--family names a model '%s' that is not there. %s",
            model, Text.suggest(model, models));
      }
    }
    return List.copyOf(models);
  }

  /** Whether a model's columns hold nothing, as a learner that failed leaves them. */
  private boolean warnsOfEmpty(String model) {
    boolean isEmpty =
        !draws.containsKey(model)
            && table.rowCount() > 0
            && headers.of(model).stream().map(Header::column).noneMatch(this::hasValue);
    if (isEmpty) {
      warnings.add(
          Warning.Kind.COLUMNS_NOT_READ
              .saying("Left out model " + model + ", which predicts no row.")
              .forModels(List.of(model)));
    }
    return isEmpty;
  }

  /** Names the columns that look like a model's, if no model or only a point forecast has them. */
  private void warnOfUnread(PredictionColumns read, List<String> numericModels) {
    List<String> strays = new ArrayList<>();
    List<String> spreadsUnread = new ArrayList<>();
    headers
        .byColumn()
        .forEach(
            (column, readings) -> {
              if (read.names().contains(column) || !hasValue(column)) {
                return;
              }
              if (readings.stream().anyMatch(h -> spreads.containsKey(h.model()))) {
                spreadsUnread.add(column);
              } else if (listed.isEmpty()
                  && readings.stream().noneMatch(h -> read.models().contains(h.model()))
                  && readings.stream()
                      .anyMatch(
                          h ->
                              h.part() == Part.CHANCE
                                  || h.part() == Part.SD
                                  || numericModels.contains(h.model()))) {
                strays.add(column);
              }
            });
    if (listed.isEmpty() && !given.bareModels().isEmpty()) {
      // Nixtla's libraries name a model's column for its class, and so with a capital.
      table.columnNames().stream()
          .filter(name -> Character.isUpperCase(name.charAt(0)) && !name.equals(outcome.name()))
          .filter(name -> table.column(name).kind() == Column.Kind.NUMBER)
          .filter(name -> !headers.byColumn().containsKey(name))
          .forEach(strays::add);
    }
    if (!strays.isEmpty()) {
      warnings.add(
          Warning.Kind.COLUMNS_NOT_READ.saying(
              Text.format(
                  "Not read as predictions of '%2$s', and so counted among the inputs: %1$s."
                      + " Listing the models with --models settles this.",
                  Text.list(strays), outcome.name())));
    }
    if (!spreadsUnread.isEmpty()) {
      warnings.add(
          Warning.Kind.COLUMNS_NOT_READ.saying(
              Text.format(
                  "No spread was read from %s, so it is learned from the residuals. Name an sd"
                      + " sd_NAME, and the ends of a 90%% interval q05_NAME and q95_NAME.",
                  Text.list(spreadsUnread))));
    }
  }

  private boolean hasValue(String name) {
    return !IntStream.range(0, table.rowCount()).allMatch(table.column(name)::isMissing);
  }

  private double[] means(String model) {
    return table.column(new NumericReader(headers, model, given).meanColumn()).numbersWithGaps();
  }

  private Scoring settleNumbers(List<String> models, double[] observed) {
    Scoring scoring = settleSupport(models, observed);
    List<String> points = new ArrayList<>();
    for (String model : models) {
      NumericReader reader = new NumericReader(headers, model, scoring);
      Kind kind = draws.containsKey(model) ? null : reader.kind().orElse(null);
      if (kind == Kind.QUANTILES) {
        warnOfCrossing(model, reader.columns());
      } else if (kind != null
          && scoring.familyOf(model) == Family.LOG_NORMAL
          && areOfLogs(means(model), observed)) {
        scoring = scoring.family(model, Family.NORMAL_OF_LOG);
      }
      if (kind == Kind.POINT) {
        points.add(model);
      }
    }
    return learnSpreads(scoring, points, points);
  }

  /** Learns the spreads of the {@code taught} models, which depend on all the {@code points}. */
  private Scoring learnSpreads(Scoring settled, List<String> points, List<String> taught) {
    double[] observed = outcome.numbers();
    double[][] means = points.stream().map(this::means).toArray(double[][]::new);
    Scoring scoring = settled;
    for (String model : taught) {
      int k = points.indexOf(model);
      SpreadLearner learner = new SpreadLearner(model, settled, observed, means, k);
      String column = new NumericReader(headers, model, given).meanColumn();
      spreads.put(
          model,
          row ->
              Double.isNaN(means[k][row])
                  ? Optional.empty()
                  : Optional.of(ForecastReader.blaming(column, () -> learner.heldOut(row))));
      scoring = scoring.withSpread(model, learner.overAll());
    }
    return scoring;
  }

  /** Decides the support: from the family for means and sds, and otherwise from the outcomes. */
  private Scoring settleSupport(List<String> models, double[] observed) {
    List<String> shapeless = models.stream().filter(this::takesOutcomesSupport).toList();
    boolean countFamily =
        models.stream().anyMatch(m -> !shapeless.contains(m) && given.familyOf(m).isForCounts());
    boolean notNegative = Arrays.stream(observed).allMatch(y -> y >= 0);
    boolean zeros = notNegative && Arrays.stream(observed).filter(y -> y == 0).count() > 1;
    boolean looksCounted =
        notNegative
            && Arrays.stream(observed).allMatch(y -> y % 1 == 0)
            && (shapeless.size() == models.size()
                || (zeros && !shapeless.isEmpty())
                || draws.values().stream().anyMatch(Scorer::areWhole));
    boolean onlyPoints =
        models.stream()
            .allMatch(
                m ->
                    new NumericReader(headers, m, given).is(Kind.POINT)
                        && given.familyOf(m) == Family.NORMAL);
    Scoring scoring = given;
    if (given.isCounts().isEmpty() && (countFamily || looksCounted)) {
      scoring = scoring.counts(true);
    } else if (given.lowerBound().isEmpty() && zeros && (onlyPoints || !shapeless.isEmpty())) {
      scoring = scoring.lower(0);
    }
    Support support = scoring.support();
    for (int row = 0; row < observed.length; row++) {
      if (observed[row] < support.lower() || (support.whole() && observed[row] % 1 != 0)) {
        throw outcome.error(
            row,
            Text.format(
                "%s is not %s of at least %s. Correct it, or change --family, --counts or --lower.",
                Numbers.format(observed[row]),
                support.whole() ? "a whole number" : "a number",
                Numbers.format(support.lower())));
      }
    }
    return scoring;
  }

  private boolean takesOutcomesSupport(String model) {
    return draws.containsKey(model) || new NumericReader(headers, model, given).is(Kind.QUANTILES);
  }

  private static boolean areWhole(VariableDraws draws) {
    return draws.elements() > 0 && Arrays.stream(draws.block(0, 1)[0]).allMatch(y -> y % 1 == 0);
  }

  /** Whether the means are nearer to the outcome's logarithm than their logarithms are. */
  private static boolean areOfLogs(double[] means, double[] observed) {
    double[] leads =
        IntStream.range(0, means.length)
            .filter(i -> observed[i] > 0 && !Double.isNaN(means[i]))
            .mapToDouble(
                i ->
                    Math.abs(Math.log(Math.max(means[i], Double.MIN_NORMAL) / observed[i]))
                        - Math.abs(means[i] - Math.log(observed[i])))
            .toArray();
    return leads.length > 0 && Stats.mean(leads) > 0;
  }

  private void warnOfCrossing(String model, List<String> columns) {
    double[][] values =
        columns.stream().map(name -> table.column(name).numbersWithGaps()).toArray(double[][]::new);
    int[] rows =
        IntStream.range(0, table.rowCount())
            .filter(
                i ->
                    IntStream.range(1, values.length)
                        .anyMatch(j -> values[j][i] < values[j - 1][i]))
            .toArray();
    if (rows.length > 0) {
      warnings.add(
          Warning.Kind.CROSSING_QUANTILES
              .saying(
                  Text.format(
                      "The quantiles of %s cross in %s, and were sorted there.",
                      model, Text.count(rows.length, "row")))
              .inRows(rows)
              .forModels(List.of(model)));
    }
  }
}
