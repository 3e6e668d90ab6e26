package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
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
  private final Map<String, Spread> spreads = new HashMap<>();
  private final List<Warning> warnings = new ArrayList<>();

  Scorer(Scoring given, Table table, List<String> listed, Map<String, VariableDraws> draws) {
    this.given = given;
    this.table = table;
    this.listed = listed;
    this.draws = draws;
    this.outcome =
        table.column(
            given.outcome().orElseThrow(() -> new InputException("Scoring needs an --outcome.")));
    this.headers = new Headers(table, Optional.of(outcome.name()));
  }

  Predictions score() {
    Set<String> levels = new TreeSet<>(List.of(outcome.levels()));
    List<String> classModels = ClassReader.findModels(headers, levels);
    boolean zeroOrOne =
        Set.of("0", "1").containsAll(levels) || Set.of("FALSE", "TRUE").containsAll(levels);
    boolean hasText = levels.stream().anyMatch(level -> Double.isNaN(Numbers.parse(level)));
    boolean isClasses =
        given.positiveClass().isPresent()
            || (!given.isForNumbers() && (zeroOrOne || !classModels.isEmpty()))
            || (hasText && headers.numericModels().isEmpty() && draws.isEmpty());
    List<String> models =
        choose(
            !isClasses || (classModels.isEmpty() && zeroOrOne)
                ? headers.numericModels()
                : classModels,
            levels);
    Scoring scoring =
        isClasses
            ? new ClassReader(
                    headers,
                    Stream.concat(models.stream(), classModels.stream()).toList(),
                    List.of())
                .settle(given, levels, models.stream().filter(m -> !draws.containsKey(m)).toList())
            : settleNumbers(models, outcome.numbers());
    if (isClasses && given.isForNumbers()) {
      throw new InputException("--family, --counts and --lower are for numbers, not for classes.");
    }
    Predictions predictions = Predictions.read(scoring, table, models, draws, spreads);
    return predictions.scored(warnings);
  }

  /** Changes nothing but the spreads of the listed point forecasts that these rows can teach. */
  Predictions relearn() {
    Scoring scoring = given;
    double[] observed = outcome.numbers();
    for (String model : listed) {
      double[] means = new NumericReader(headers, model, given).means();
      if (Arrays.stream(means).filter(Double::isFinite).count() >= Spread.FEWEST_RESIDUALS) {
        scoring = learnSpread(scoring, model, observed);
      }
    }
    return Predictions.read(scoring, table, listed, draws, spreads).scored(List.of());
  }

  private List<String> choose(List<String> found, Set<String> levels) {
    Set<String> models = new LinkedHashSet<>(listed.isEmpty() ? found : listed);
    if (listed.isEmpty()) {
      models.addAll(draws.keySet());
      warnOfUnread(models);
    }
    if (models.isEmpty()) {
      throw new InputException(
          Text.format(
              "%s has no predictions of '%s', which takes %s. Name each model's columns %s. Its"
                  + " columns: %s.",
              table.source(),
              outcome.name(),
              Text.count(levels.size(), "value"),
              Headers.KINDS,
              Text.list(table.columnNames())));
    }
    for (String model : given.modelsWithFamilies()) {
      if (!models.contains(model) && !found.contains(model)) {
        throw new InputException(
            "--family names a model '"
                + model
                + "' that is not there. "
                + Text.suggest(model, models));
      }
    }
    return List.copyOf(models);
  }

  private void warnOfUnread(Set<String> models) {
    List<String> unread =
        Stream.concat(headers.numericModels().stream(), headers.namesWith("p").stream())
            .filter(
                name -> models.stream().noneMatch(model -> (name + "_").startsWith(model + "_")))
            .flatMap(name -> headers.columnsOf(name).stream())
            .distinct()
            .toList();
    if (!unread.isEmpty()) {
      warnings.add(
          Warning.of(
              "columns-not-read",
              Text.format(
                  "%s cannot predict an outcome like '%s', and will count as inputs. Listing the"
                      + " models with --models silences this.",
                  Text.list(unread), outcome.name())));
    }
  }

  private Scoring settleNumbers(List<String> models, double[] observed) {
    Scoring scoring = settleSupport(models, observed);
    for (String model : models) {
      NumericReader reader = new NumericReader(headers, model, scoring);
      Kind kind = draws.containsKey(model) ? null : reader.kind().orElse(null);
      if (kind == Kind.QUANTILES) {
        warnOfCrossing(model, reader.crossedRows(observed.length));
      } else if (kind != null
          && scoring.familyOf(model) == Family.LOG_NORMAL
          && areOfLogs(reader.means(), observed)) {
        scoring = scoring.family(model, Family.NORMAL_OF_LOG);
      }
      if (kind == Kind.POINT) {
        scoring = learnSpread(scoring, model, observed);
      }
    }
    return scoring;
  }

  private Scoring learnSpread(Scoring scoring, String model, double[] observed) {
    double[] means = new NumericReader(headers, model, scoring).means();
    Spread spread = new Spread(model, scoring.familyOf(model), observed, means);
    spreads.put(model, spread);
    return scoring.withSpread(model, spread.overAll());
  }

  /** Means and sds state their own support. Quantiles and draws take the outcome's. */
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
    Scoring scoring = given;
    if (given.isCounts().isEmpty() && (countFamily || looksCounted)) {
      scoring = scoring.counts(true);
    } else if (given.lowerBound().isEmpty() && zeros && !shapeless.isEmpty()) {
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
    return draws.containsKey(model)
        || new NumericReader(headers, model, given).kind().equals(Optional.of(Kind.QUANTILES));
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

  private void warnOfCrossing(String model, int[] rows) {
    if (rows.length > 0) {
      warnings.add(
          Warning.of(
                  "crossing-quantiles",
                  Text.format(
                      "The quantiles of %s cross in %s, and were sorted there.",
                      model, Text.count(rows.length, "row")))
              .inRows(rows)
              .forModels(List.of(model)));
    }
  }
}
