package io.hierstack.predictive;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to read a table's columns of predictions. Scoring held-out rows settles what was left open,
 * such as the classes and the spreads of point forecasts, and records it in the scored table; a fit
 * of that table keeps it for new rows. Immutable: each setting returns a copy.
 *
 * <pre>{@code
 * StackingFit fit = Stacking.of(Scoring.of("y").score(heldOut).table()).by("cells(site)").fit();
 * List<Predictive> forecasts =
 *     Blend.of(fit.meanWeights(rows))
 *         .mixtures(fit.scoring().orElseThrow().read(rows, fit.models()));
 * }</pre>
 */
public final class Scoring {
  /** The column of a scored table that holds {@link #toString}. */
  public static final String COLUMN = "scored_with";

  private static final String OUTCOME = "outcome";
  private static final String FAMILY = "family";
  private static final String POSITIVE = "positive";
  private static final String CLASS = "class";
  private static final String COUNTS = "counts";
  private static final String LOWER = "lower";
  private static final String BARE = "bare";
  private static final String SPREAD = "spread";

  private final Map<String, List<String>> settings;

  private Scoring(Map<String, List<String>> settings) {
    this.settings = settings;
  }

  /** Against this column of observed outcomes. */
  public static Scoring of(String outcome) {
    return withoutOutcome().with(OUTCOME, outcome);
  }

  /** For reading new rows, when the fit was made from log densities computed elsewhere. */
  public static Scoring withoutOutcome() {
    return new Scoring(Map.of());
  }

  /** The inverse of {@link #toString}. */
  public static Scoring parse(String text) {
    Map<String, List<String>> settings = new LinkedHashMap<>();
    for (String setting : text.isEmpty() ? new String[0] : text.split("&", -1)) {
      if (!setting.matches("[^=]+=[^=]*") || setting.matches(".*%(?!\\p{XDigit}{2}).*")) {
        throw damaged(setting);
      }
      List<String> words =
          Arrays.stream(setting.split("[=/]", -1))
              .map(word -> URLDecoder.decode(word, UTF_8))
              .toList();
      settings.put(words.get(0), List.copyOf(words.subList(1, words.size())));
    }
    return new Scoring(settings);
  }

  /** How this table was scored, if it says. */
  public static Optional<Scoring> recordedIn(Table table) {
    return table.has(COLUMN) && table.rowCount() > 0
        ? Optional.of(parse(table.rows(new int[] {0}).column(COLUMN).texts()[0]))
        : Optional.empty();
  }

  /** For every model with a {@code mean_} column and no family of its own; normal by default. */
  public Scoring family(Family family) {
    return with(FAMILY, family.toString());
  }

  /** For one model alone. */
  public Scoring family(String model, Family family) {
    return with(FAMILY + "." + model, family.toString());
  }

  /** The class whose chance {@code p_NAME} gives. Not needed for 0 and 1, or no and yes. */
  public Scoring positive(String level) {
    return with(POSITIVE, Levels.canonical(level));
  }

  /** Whether to score the probability of each whole number, in place of a density. */
  public Scoring counts(boolean counts) {
    return with(COUNTS, String.valueOf(counts));
  }

  /** The least possible outcome. Each forecast's probability below it is moved to it. */
  public Scoring lower(double bound) {
    return with(LOWER, Numbers.format(Support.atLeast(bound).lower()));
  }

  /** The classes that forecasts number from 0, once settled; empty if the outcome is a number. */
  public List<String> classes() {
    return settings.getOrDefault(CLASS, List.of());
  }

  /** The column of observed outcomes, if one was named. */
  public Optional<String> outcome() {
    return text(OUTCOME);
  }

  /** Reads and scores every model that has predictions in this table of held-out rows. */
  public Predictions score(Table table) {
    return score(table, List.of(), Map.of());
  }

  /**
   * The same for these models, or for all if none is listed.
   *
   * @param draws predictive draws, with an element for each row, for models that have no columns
   */
  public Predictions score(Table table, List<String> models, Map<String, VariableDraws> draws) {
    return new Scorer(this, Predictions.wide(table), models, draws).score();
  }

  /** Whether a score depends on other rows' outcomes, as a point forecast's does by its spread. */
  public boolean learnsFromRows() {
    return !modelsWith(SPREAD).isEmpty();
  }

  /**
   * These scored rows, with point forecasts scored afresh from their residuals alone. That keeps
   * test rows out of a training set's scores.
   */
  public Table relearn(Table rows) {
    List<String> points = modelsWith(SPREAD);
    return points.isEmpty() ? rows : new Scorer(this, rows, points, Map.of()).relearn().table();
  }

  /** Other rows, such as a test set, with these models scored by what is settled. */
  public Table scoreNew(Table rows, List<String> models) {
    return read(rows, models).scored(List.of()).table();
  }

  /** Those of the models that have columns of predictions in the table. */
  public List<String> available(Table table, List<String> models) {
    return models.stream()
        .filter(columns(Predictions.wide(table).columnNames(), models)::has)
        .toList();
  }

  /** Which of these columns, of a table with a row for each observation, are these models'. */
  public PredictionColumns columns(Collection<String> names, List<String> models) {
    return new PredictionColumns(this, names, models);
  }

  /** Reads these models' predictions for new rows, which need no outcome. */
  public Predictions read(Table table, List<String> models) {
    return read(table, models, Map.of());
  }

  /** The same, with predictive draws for models that have no columns. */
  public Predictions read(Table table, List<String> models, Map<String, VariableDraws> draws) {
    return Predictions.read(this, Predictions.wide(table), models, draws);
  }

  /** One line, such as {@code outcome=y&family=poisson}, with users' text escaped as in a URL. */
  @Override
  public String toString() {
    return settings.entrySet().stream()
        .map(entry -> escaped(List.of(entry.getKey())) + "=" + escaped(entry.getValue()))
        .collect(Collectors.joining("&"));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scoring that && settings.equals(that.settings);
  }

  @Override
  public int hashCode() {
    return settings.hashCode();
  }

  Family familyOf(String model) {
    return text(FAMILY + "." + model)
        .or(() -> text(FAMILY))
        .map(Family::named)
        .orElse(Family.NORMAL);
  }

  List<String> modelsWithFamilies() {
    return modelsWith(FAMILY);
  }

  /** Whether some setting makes sense only for a numeric outcome. */
  boolean isForNumbers() {
    return settings.keySet().stream()
        .anyMatch(key -> key.startsWith(FAMILY) || key.equals(COUNTS) || key.equals(LOWER));
  }

  /** The first of the user's settings, as its flag. */
  Optional<String> firstFlag() {
    return Stream.of(FAMILY, POSITIVE, COUNTS, LOWER)
        .filter(name -> settings.keySet().stream().anyMatch(key -> key.startsWith(name)))
        .map(name -> "--" + name)
        .findFirst();
  }

  Scoring withOutcome(String column) {
    return with(OUTCOME, column);
  }

  /** The models whose predictions are in a column that has their name and nothing more. */
  List<String> bareModels() {
    return settings.getOrDefault(BARE, List.of());
  }

  Scoring withBareModels(List<String> models) {
    return models.isEmpty() ? this : with(BARE, models.toArray(String[]::new));
  }

  boolean hasSpread(String model) {
    return settings.containsKey(SPREAD + "." + model);
  }

  Optional<String> positiveClass() {
    return text(POSITIVE);
  }

  Scoring withClasses(List<String> classes) {
    return with(CLASS, classes.toArray(String[]::new));
  }

  Optional<Boolean> isCounts() {
    return text(COUNTS).map(Boolean::valueOf);
  }

  Optional<Double> lowerBound() {
    return number(LOWER);
  }

  Support support() {
    boolean counts = isCounts().orElse(false);
    return new Support(lowerBound().orElse(counts ? 0 : Double.NEGATIVE_INFINITY), counts);
  }

  Optional<Spread> spread(String model) {
    String key = SPREAD + "." + model;
    double[] numbers =
        settings.getOrDefault(key, List.of()).stream().mapToDouble(Numbers::parse).toArray();
    if (hasSpread(model) && !Spread.isWhole(numbers)) {
      throw damaged(key);
    }
    return hasSpread(model)
        ? Optional.of(new Spread(familyOf(model), support(), numbers))
        : Optional.empty();
  }

  /** Four digits keep the record short, and are more than any sample of residuals supports. */
  Scoring withSpread(String model, Spread spread) {
    return with(
        SPREAD + "." + model,
        Arrays.stream(spread.numbers())
            .mapToObj(number -> Numbers.format(Double.parseDouble(Text.format("%.3e", number))))
            .toArray(String[]::new));
  }

  private List<String> modelsWith(String setting) {
    return settings.keySet().stream()
        .filter(key -> key.startsWith(setting + "."))
        .map(key -> key.substring(setting.length() + 1))
        .toList();
  }

  private Optional<String> text(String key) {
    return settings.getOrDefault(key, List.of()).stream().findFirst();
  }

  private Optional<Double> number(String key) {
    Optional<Double> number = text(key).map(Numbers::parse);
    if (number.filter(value -> value.isNaN()).isPresent()) {
      throw damaged(key);
    }
    return number;
  }

  private Scoring with(String key, String... values) {
    Map<String, List<String>> changed = new LinkedHashMap<>(settings);
    changed.put(key, List.of(values));
    return new Scoring(changed);
  }

  private static String escaped(List<String> words) {
    return words.stream()
        .map(word -> URLEncoder.encode(word, UTF_8))
        .collect(Collectors.joining("/"));
  }

  private static InputException damaged(String setting) {
    return new InputException(
        "The record " + COLUMN + " is damaged at '" + setting + "'. Run 'hierstack score' again.");
  }
}
