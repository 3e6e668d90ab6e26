package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.predictive.Header.Part;
import io.hierstack.table.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the models that give probabilities of classes, and reads them. */
final class ClassReader {
  /** The negative and the positive class of outcomes that need no explaining. */
  private static final List<List<String>> EVIDENT =
      List.of(
          List.of("0", "1"),
          List.of("-1", "1"),
          List.of("false", "true"),
          List.of("no", "yes"),
          List.of("n", "y"),
          List.of("negative", "positive"),
          List.of("neg", "pos"),
          List.of("failure", "success"));

  private final Headers headers;
  private final List<String> models;
  private final Collection<String> known;
  private final boolean knowsAll;

  /** If all the classes are known, columns that name anything else belong to other models. */
  ClassReader(Headers headers, List<String> models, Collection<String> known, boolean knowsAll) {
    this.headers = headers;
    this.models = models;
    this.known = known;
    this.knowsAll = knowsAll && !known.isEmpty();
  }

  /**
   * Names may hold underscores, so the observed classes tell where a model's name ends. A lone
   * p_gbm_1 is the model gbm_1, but a lone p_gbm_yes is gbm.
   */
  static List<String> findModels(Headers headers, Set<String> observed) {
    Map<String, List<Header>> columnsByModel = new LinkedHashMap<>();
    for (List<Header> readings : headers.byColumn().values()) {
      readings.stream()
          .filter(
              h ->
                  h.part() == Part.CHANCE
                      || (h.part() == Part.CLASS && observed.contains(classOf(h, observed))))
          .min(Comparator.comparingInt(h -> h.model().length()))
          .ifPresent(h -> columnsByModel.computeIfAbsent(h.model(), m -> new ArrayList<>()).add(h));
    }
    Set<String> found = new LinkedHashSet<>();
    columnsByModel.forEach(
        (model, columns) -> {
          List<Header> readings =
              headers.byColumn().getOrDefault(columns.get(0).column(), List.of());
          if (columns.size() > 1) {
            found.add(model);
          } else if (observed.size() <= 2
              && readings.stream()
                  .noneMatch(h -> columnsByModel.getOrDefault(h.model(), columns).size() > 1)) {
            found.add(
                readings.stream()
                    .filter(h -> h.part() == Part.CHANCE && h.model().matches(".*_p?-?[\\d.]+"))
                    .map(Header::model)
                    .findFirst()
                    .orElse(model));
          }
        });
    return List.copyOf(found);
  }

  /** Settles the classes, and which is positive if some model gives only its chance. */
  Scoring settle(Scoring given, Collection<String> observed, List<String> inColumns) {
    Set<String> classes = new LinkedHashSet<>();
    inColumns.stream()
        .filter(model -> chance(model).isEmpty())
        .forEach(model -> classes.addAll(columnsByClass(model).keySet()));
    for (String level : observed) {
      if (classes.size() > 1 && !classes.contains(level)) {
        throw InputException.of(
            "No model has a column for the observed class '%s'. %s",
            level, Text.suggest(level, classes));
      }
    }
    classes.addAll(observed);
    if (classes.isEmpty()) {
      // Nothing names the other class when new rows give only the chance of one.
      given
          .positiveClass()
          .filter(level -> !level.matches("[01]"))
          .ifPresent(level -> classes.addAll(List.of(level, "not_" + level)));
    }
    if (classes.size() < 2 && Set.of("0", "1").containsAll(classes)) {
      classes.addAll(List.of("0", "1"));
    }
    Scoring scoring = given.withClasses(Levels.sorted(classes));
    Optional<String> named = given.positiveClass();
    if (named.isPresent() && !classes.contains(named.get())) {
      throw new InputException(
          "--positive '" + named.get() + "' is not a class. " + Text.suggest(named.get(), classes));
    }
    Optional<String> positive = named.or(() -> evidentPositive(classes));
    Optional<String> lone = inColumns.stream().flatMap(m -> chance(m).stream()).findFirst();
    if (lone.isPresent() && (classes.size() != 2 || positive.isEmpty())) {
      throw InputException.of(
          "Column '%s' is the chance of one class, but the classes are %s. %s",
          lone.get(),
          Text.list(scoring.classes()),
          classes.size() == 2
              ? "Say which with --positive CLASS."
              : "Give a column p_NAME_CLASS for each class.");
    }
    return positive.map(scoring::positive).orElse(scoring);
  }

  /** Empty if the model has no probabilities. */
  List<String> columns(String model) {
    return chance(model).map(List::of).orElseGet(() -> List.copyOf(columnsByClass(model).values()));
  }

  ForecastReader reader(String model, Scoring scoring) {
    List<String> classes = scoring.classes();
    List<String> given =
        chance(model)
            .map(column -> List.of(positiveFor(column, scoring)))
            .orElseGet(() -> List.copyOf(columnsByClass(model).keySet()));
    List<String> columns = columns(model);
    int[] places = given.stream().mapToInt(classes::indexOf).toArray();
    boolean oneOfTwo = given.size() == 1 && classes.size() == 2;
    return new ForecastReader(
        oneOfTwo
            ? "the chance of class " + given.get(0) + ", from " + columns.get(0)
            : "class probabilities, from " + Text.list(columns),
        columns,
        cells -> {
          double[] probabilities = new double[classes.size()];
          for (int j = 0; j < places.length; j++) {
            probabilities[places[j]] = probability(cells[j], columns.get(j));
          }
          if (oneOfTwo) {
            probabilities[1 - places[0]] = 1 - probabilities[places[0]];
          }
          return ForecastReader.blaming(columns.get(0), () -> Predictive.classes(probabilities));
        });
  }

  /** Draws of the classes' numbers, or of the positive class's chance. */
  static Predictive summary(double[] draws, Scoring scoring) {
    List<String> classes = scoring.classes();
    double[] codes = classes.stream().mapToDouble(Numbers::parse).toArray();
    // Half a draw for each class keeps one that was never drawn possible.
    double[] shares = new double[codes.length];
    for (int c = 0; c < codes.length; c++) {
      double code = codes[c];
      shares[c] = Arrays.stream(draws).filter(draw -> draw == code).count() + 0.5;
    }
    double total = draws.length + 0.5 * codes.length;
    if (Stats.sum(shares) == total) {
      return Predictive.classes(Arrays.stream(shares).map(share -> share / total).toArray());
    }
    int positive = scoring.positiveClass().map(classes::indexOf).orElse(-1);
    if (codes.length != 2
        || positive < 0
        || !Arrays.stream(draws).allMatch(p -> p >= 0 && p <= 1)) {
      throw InputException.of(
          "The draws must be of the classes %s, or of the chance of --positive.",
          Text.list(classes));
    }
    double chance = Stats.mean(draws);
    return Predictive.classes(
        IntStream.range(0, 2).mapToDouble(c -> c == positive ? chance : 1 - chance).toArray());
  }

  private Map<String, String> columnsByClass(String model) {
    Map<String, String> byClass = new LinkedHashMap<>();
    for (Header header : headers.classes(model, models)) {
      String level = classOf(header, known);
      String twin = !knowsAll || known.contains(level) ? byClass.put(level, header.column()) : null;
      if (twin != null) {
        throw Headers.twins(twin, header.column());
      }
    }
    return byClass;
  }

  /** H2O puts a p before a class that is a number. */
  private static String classOf(Header header, Collection<String> known) {
    String level = Levels.canonical(header.detail());
    boolean isPrefixed =
        level.matches("p-?\\d+") && known.stream().anyMatch(other -> other.matches("-?\\d+"));
    return isPrefixed ? level.substring(1) : level;
  }

  /** The column with the positive class's probability, which may be the mean of a 0/1 outcome. */
  private Optional<String> chance(String model) {
    int byClass = columnsByClass(model).size();
    return headers
        .column(Part.CHANCE, model)
        .filter(column -> byClass < 2)
        .or(() -> headers.column(Part.MEAN, model).filter(column -> byClass == 0));
  }

  private static String positiveFor(String column, Scoring scoring) {
    return scoring
        .positiveClass()
        .filter(level -> scoring.classes().size() == 2)
        .orElseThrow(
            () ->
                new InputException(
                    "Column '"
                        + column
                        + "' is the chance of one class, but this fit needs p_NAME_CLASS for each."));
  }

  private static double probability(double value, String column) {
    if (Double.isNaN(value)) {
      throw new ForecastReader.BadCell(
          column, "the value is missing, but the model's other classes are not. Fill it in.");
    }
    if (value < 0 || value > 1) {
      throw new ForecastReader.BadCell(
          column,
          Numbers.format(value)
              + " is not a probability from 0 to 1. Convert logits and percentages, or, if this"
              + " column is an input, list the models with --models.");
    }
    return value;
  }

  private static Optional<String> evidentPositive(Set<String> classes) {
    Map<String, String> byLowerCase = new LinkedHashMap<>();
    classes.forEach(level -> byLowerCase.put(level.toLowerCase(Locale.ROOT), level));
    return EVIDENT.stream()
        .filter(pair -> byLowerCase.keySet().equals(Set.copyOf(pair)))
        .findFirst()
        .map(pair -> byLowerCase.get(pair.get(1)));
  }
}
