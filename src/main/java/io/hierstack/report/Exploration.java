package io.hierstack.report;

import io.hierstack.auto.AutoFormula;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.evaluate.Separation;
import io.hierstack.internal.diagnostics.DensityChecks;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.Features;
import io.hierstack.model.Formula;
import io.hierstack.model.Input;
import io.hierstack.model.LogDensities;
import io.hierstack.model.ScaledTerm;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A look at a table before any fit: which covariates go with one model doing better than another,
 * and a formula to start from. Covariates are screened one at a time. Immutable.
 */
public final class Exploration {
  /** The margins L at which the bounds are listed. */
  public static final List<Double> MARGINS = List.of(0.1, 0.5, 1.0, 2.0, 4.0);

  private static final double FALSE_DISCOVERY_RATE = 0.1;
  private static final int MOST_SUGGESTED = 6;

  /**
   * What the screen found for one column.
   *
   * @param term the term that would suit it
   * @param pValue of an approximate score test that the best weights do not change with it
   * @param standsOut whether that evidence passes, at a false discovery rate of 10%
   * @param missing the number of rows without a value
   */
  public record Screen(
      String column, Term term, double pValue, boolean standsOut, int missing, boolean suggested) {}

  private record Tested(Covariate covariate, Evidence evidence) {}

  /** What was found. It waits until asked for, so that naming a group costs no second screen. */
  private record Results(
      Separation separation,
      List<String> inputs,
      List<Tested> tested,
      List<Screen> screens,
      List<Warning> warnings) {}

  private final Table table;
  private final LogDensities densities;

  /** Picks the covariates, given the columns that they must not include. */
  private final Function<List<String>, Covariates> choice;

  private final Lazy<Results> results;

  private Exploration(
      Table table,
      LogDensities densities,
      Function<List<String>, Covariates> choice,
      Optional<String> group) {
    if (densities.rowCount() != table.rowCount()) {
      throw new IllegalArgumentException("The densities are not those of " + table.source());
    }
    this.table = table;
    this.densities = densities;
    this.choice = choice;
    Optional<RowBins> clusters = group.map(name -> RowBins.ofLevels(table.column(name).levels()));
    results = new Lazy<>(() -> explore(choice.apply(group.stream().toList()), clusters));
  }

  /**
   * The {@code lpd_NAME} columns against every other column that does not look like the outcome.
   */
  public static Exploration of(Table table) {
    return of(table, LogDensities.of(table), List.of());
  }

  /**
   * These models against every other column but the outcome.
   *
   * @param outcome the outcome's columns, and any others that are unknown when predicting; if there
   *     are none, columns that look like the outcome are left out, with a warning
   */
  public static Exploration of(Table table, LogDensities densities, List<String> outcome) {
    outcome.forEach(table::column);
    List<String> unknown = List.copyOf(outcome);
    return new Exploration(
        table,
        densities,
        group -> Covariates.found(table, densities, unknown, group),
        Optional.empty());
  }

  /** These models against these columns, none of which is suspected of being the outcome. */
  public static Exploration against(Table table, LogDensities densities, List<String> covariates) {
    for (String name : covariates) {
      densities.requireInput(name);
      if (densities.columns().contains(table.column(name).name())) {
        throw new InputException(
            "'" + name + "' holds a model's log densities, so it cannot be a covariate. Drop it.");
      }
    }
    List<String> names = List.copyOf(covariates);
    return new Exploration(
        table, densities, group -> Covariates.named(table, names, group), Optional.empty());
  }

  /**
   * The same, where rows with one value in this column, such as a site, are not independent. The
   * screen then counts groups, and looks for what would carry over to a new one.
   */
  public Exploration group(String column) {
    return new Exploration(table, densities, choice, Optional.of(table.column(column).name()));
  }

  /** The models' names. */
  public List<String> models() {
    return densities.models();
  }

  /** The winning shares, and the bounds on what stacking can gain. */
  public Separation separation() {
    return results.get().separation;
  }

  /** From the strongest evidence to the weakest. */
  public List<Screen> screens() {
    return results.get().screens;
  }

  /**
   * A starting point, not a tested choice. Its terms are those of up to six covariates that stand
   * out or, if none does, that come nearest.
   */
  public Formula suggestedFormula() {
    List<Term> terms = new ArrayList<>();
    List<Input> hinged = new ArrayList<>();
    for (Screen screen : screens()) {
      if (screen.suggested && screen.missing == 0 && screen.term instanceof Features features) {
        hinged.addAll(features.inputs());
      } else if (screen.suggested) {
        terms.add(screen.term);
      }
    }
    if (!hinged.isEmpty()) {
      terms.add(Terms.relu(hinged.toArray(Input[]::new)));
    }
    return Formula.of(terms);
  }

  /** The formula that {@code auto} makes of these covariates. It can also find interactions. */
  public Formula autoFormula() {
    String[] inputs = results.get().inputs.toArray(String[]::new);
    return inputs.length == 0
        ? Formula.of()
        : AutoFormula.resolve(
                Formula.of(Terms.auto(inputs)), table, densities, List.of(), List.of())
            .formula();
  }

  /** The conclusions, in plain sentences. */
  public List<String> findings() {
    return restsOnUnreliableScores()
        ? List.of(ExplorationPage.noVerdict(densities))
        : ExplorationPage.findings(this);
  }

  private boolean restsOnUnreliableScores() {
    return DensityChecks.areTooUnreliable(densities.unreliableRows().length, densities.rowCount());
  }

  /** The findings and the tables behind them, as plain text. */
  public String text() {
    return ExplorationPage.text(this);
  }

  /** Doubts about the table, and the columns that were left out. */
  public List<Warning> typedWarnings() {
    return results.get().warnings;
  }

  /** The messages of {@link #typedWarnings}. */
  public List<String> warnings() {
    return Warning.messages(typedWarnings());
  }

  /** A self-contained page, with differences taken from the last model. */
  public String html() {
    return html(models().get(models().size() - 1));
  }

  /** A self-contained page, with differences taken from this model. */
  public String html(String reference) {
    return html(reference, List.of());
  }

  /** The same, also showing warnings from before the exploration, such as its table's. */
  public String html(String reference, List<Warning> earlier) {
    if (!models().contains(reference)) {
      throw new InputException(
          "There is no model '" + reference + "'. " + Text.suggest(reference, models()));
    }
    List<Covariate> covariates = results.get().tested.stream().map(Tested::covariate).toList();
    return new ExplorationPage(this, densities, models().indexOf(reference))
        .html(table.source(), covariates, earlier);
  }

  /** The findings and figures, under the keys of the command's JSON. */
  public Map<String, Object> summary() {
    Separation separation = separation();
    List<Object> bounds = new ArrayList<>();
    for (double margin : MARGINS) {
      Map<String, Object> bound = new LinkedHashMap<>();
      bound.put("margin", margin);
      bound.put("epsilon", separation.epsilon(margin));
      bound.put("zero_weight_share_bound", separation.zeroWeightShareBound(margin));
      bound.put("stacking_gain_bound", separation.stackingGainBound(margin));
      bounds.add(bound);
    }
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("suggested_formula", suggestedFormula().toString());
    map.put("auto_formula", autoFormula().toString());
    map.put("findings", findings());
    map.put("covariates", screens().stream().map(Exploration::toMap).toList());
    map.put("winning_shares", byModel(separation.winningShares()));
    map.put("constant_weights", byModel(separation.stackingWeights()));
    map.put("stacking_gain", separation.stackingGain());
    map.put("varying_gain_ceiling", separation.varyingGainCeiling());
    map.put("bounds", bounds);
    map.put("warnings", warnings());
    return map;
  }

  private static Map<String, Object> toMap(Screen screen) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("column", screen.column());
    map.put("term", screen.term().toString());
    map.put("p_value", screen.pValue());
    map.put("stands_out", screen.standsOut());
    map.put("missing", screen.missing());
    map.put("suggested", screen.suggested());
    return map;
  }

  private Map<String, Double> byModel(double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      map.put(models().get(k), values[k]);
    }
    return map;
  }

  private Results explore(Covariates covariates, Optional<RowBins> clusters) {
    double[][] lpd = densities.byModel();
    Separation separation = Separation.of(lpd);
    double[] weights = separation.stackingWeights();
    double[][] ratios = Evidence.ratios(lpd, weights);
    // A row whose scores cannot be trusted must not speak for any model.
    for (int row : densities.unreliableRows()) {
      Arrays.stream(ratios).forEach(ofModel -> ofModel[row] = 1);
    }
    List<Covariate> usable = covariates.usable;
    List<Tested> tested =
        Parallel.map(
                usable.size(),
                c ->
                    new Tested(
                        usable.get(c), Evidence.of(usable.get(c), ratios, weights, clusters)))
            .stream()
            .sorted(Comparator.comparingDouble(test -> test.evidence.pValue()))
            .toList();
    List<Warning> warnings = new ArrayList<>(densities.typedWarnings());
    warnings.addAll(covariates.warnings);
    return new Results(
        separation, covariates.inputs, tested, screen(tested), List.copyOf(warnings));
  }

  /** The covariates that stand out are those that Benjamini and Hochberg's procedure selects. */
  private List<Screen> screen(List<Tested> ranked) {
    int selected = 0;
    for (int rank = 1; rank <= ranked.size() && !restsOnUnreliableScores(); rank++) {
      if (ranked.get(rank - 1).evidence.pValue() <= FALSE_DISCOVERY_RATE * rank / ranked.size()) {
        selected = rank;
      }
    }
    List<Screen> screens = new ArrayList<>();
    int room = MOST_SUGGESTED;
    for (Tested test : ranked) {
      Covariate covariate = test.covariate;
      boolean standsOut = screens.size() < selected;
      boolean suggested = (standsOut || selected == 0) && room-- > 0;
      int missing = table.rowCount() - covariate.rows.length;
      screens.add(
          new Screen(
              covariate.name, term(test), test.evidence.pValue(), standsOut, missing, suggested));
    }
    return List.copyOf(screens);
  }

  /** A Gaussian process takes no missing values. */
  private static Term term(Tested test) {
    Covariate covariate = test.covariate;
    if (covariate.isContinuous() && covariate.isComplete() && test.evidence.wavy()) {
      return Terms.gp(covariate.input());
    }
    ScaledTerm<?> term =
        covariate.isContinuous() ? Terms.relu(covariate.input()) : Terms.cells(covariate.name);
    return covariate.isComplete() ? term : term.allowMissing();
  }
}
