package io.hierstack.report;

import io.hierstack.common.InputException;
import io.hierstack.evaluate.Separation;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Text;
import io.hierstack.model.Features;
import io.hierstack.model.Formula;
import io.hierstack.model.Input;
import io.hierstack.model.LogDensities;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A look at a table before any fit: which covariates go with one model doing better than another,
 * and a formula to start from. Covariates are screened one at a time. Immutable.
 */
public final class Exploration {
  private static final double FALSE_DISCOVERY_RATE = 0.1;
  private static final int MOST_SUGGESTED = 6;

  /**
   * What the screen found for one column.
   *
   * @param term the term that would suit it
   * @param pValue of an approximate score test that the best weights do not change with it
   * @param standsOut whether that evidence passes, at a false discovery rate of 10%
   * @param missing the number of rows without a value; such a column is never suggested
   */
  public record Screen(
      String column, Term term, double pValue, boolean standsOut, int missing, boolean suggested) {}

  private record Tested(Covariate covariate, Evidence evidence) {}

  private final String source;
  private final LogDensities densities;
  private final Separation separation;
  private final List<Tested> tested;
  private final List<Screen> screens;
  private final List<String> warnings;

  private Exploration(
      Table table, LogDensities densities, List<Covariate> covariates, List<String> warnings) {
    this.source = table.source();
    this.densities = densities;
    double[][] lpd = densities.byModel();
    separation = Separation.of(lpd);
    double[] weights = separation.stackingWeights();
    double[][] ratios = Evidence.ratios(lpd, weights);
    tested =
        Parallel.map(
                covariates.size(),
                c -> new Tested(covariates.get(c), Evidence.of(covariates.get(c), ratios, weights)))
            .stream()
            .sorted(Comparator.comparingDouble(test -> test.evidence.pValue()))
            .toList();
    screens = screen(tested, table.rowCount());
    this.warnings = List.copyOf(warnings);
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
    List<String> names = new ArrayList<>(table.columnNames());
    names.removeIf(name -> name.startsWith(LogDensities.PREFIX) || outcome.contains(name));
    names.removeAll(densities.columns());
    List<String> warnings = new ArrayList<>(densities.warnings());
    List<Covariate> covariates = read(table, densities, names, warnings);
    if (outcome.isEmpty()) {
      leaveOutSuspects(covariates, densities, warnings);
    }
    return new Exploration(table, densities, covariates, warnings);
  }

  /** These models against these columns, none of which is suspected of being the outcome. */
  public static Exploration against(Table table, LogDensities densities, List<String> covariates) {
    for (String name : covariates) {
      if (densities.columns().contains(table.column(name).name())) {
        throw new InputException(
            "'" + name + "' holds a model's log densities, so it cannot be a covariate. Drop it.");
      }
    }
    List<String> warnings = new ArrayList<>(densities.warnings());
    List<String> names = covariates.stream().distinct().toList();
    return new Exploration(table, densities, read(table, densities, names, warnings), warnings);
  }

  public List<String> models() {
    return densities.models();
  }

  /** The winning shares, and the bounds on what stacking can gain. */
  public Separation separation() {
    return separation;
  }

  /** From the strongest evidence to the weakest. */
  public List<Screen> screens() {
    return screens;
  }

  /**
   * A starting point, not a tested choice. Its terms are those of up to six covariates that stand
   * out or, if none does, that come nearest.
   */
  public Formula suggestedFormula() {
    List<Term> terms = new ArrayList<>();
    List<Input> hinged = new ArrayList<>();
    for (Screen screen : screens) {
      if (screen.suggested && screen.term instanceof Features features) {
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

  /** The conclusions, in plain sentences. */
  public List<String> findings() {
    return ExplorationPage.findings(this);
  }

  public List<String> warnings() {
    return warnings;
  }

  /** A self-contained page, with differences taken from the last model. */
  public String html() {
    return html(models().get(models().size() - 1));
  }

  /** A self-contained page, with differences taken from this model. */
  public String html(String reference) {
    if (!models().contains(reference)) {
      throw new InputException(
          "There is no model '" + reference + "'. " + Text.suggest(reference, models()));
    }
    List<Covariate> covariates = tested.stream().map(Tested::covariate).toList();
    return new ExplorationPage(this, densities, models().indexOf(reference))
        .html(source, covariates);
  }

  private static List<Covariate> read(
      Table table, LogDensities densities, List<String> names, List<String> warnings) {
    if (densities.rowCount() != table.rowCount()) {
      throw new IllegalArgumentException("The densities are not those of " + table.source());
    }
    List<Covariate> covariates = new ArrayList<>();
    for (String name : names) {
      Parallel.checkInterrupt();
      try {
        Covariate covariate = new Covariate(table, name);
        covariate
            .uselessBecause()
            .ifPresentOrElse(
                reason -> warnings.add("Left out '" + name + "': " + reason + "."),
                () -> covariates.add(covariate));
      } catch (InputException unreadable) {
        warnings.add("Left out '" + name + "': " + unreadable.getMessage());
      }
    }
    List<String> gappy = covariates.stream().filter(c -> !c.isComplete()).map(c -> c.name).toList();
    if (!gappy.isEmpty()) {
      warnings.add(
          "Values are missing in "
              + Text.list(gappy)
              + ". The other rows are shown, but a fit refuses gaps, so these columns are not"
              + " suggested. Fill the gaps, or give them a level of their own.");
    }
    return covariates;
  }

  private static void leaveOutSuspects(
      List<Covariate> covariates, LogDensities densities, List<String> warnings) {
    OutcomeCheck check = new OutcomeCheck(covariates, densities.byModel());
    int before = covariates.size();
    for (Covariate covariate : List.copyOf(covariates)) {
      check
          .suspicion(covariate)
          .ifPresent(
              reason -> {
                covariates.remove(covariate);
                warnings.add(
                    Text.format(
                        "Left out '%s', which looks like the outcome: %s. Weights must never depend"
                            + " on the outcome. Name it with --outcome, or list the inputs with"
                            + " --covariates.",
                        covariate.name, reason));
              });
    }
    if (before > 0 && covariates.size() == before) {
      warnings.add(
          "No column was recognised as the outcome, but it cannot always be. If it is in the table,"
              + " name it with --outcome: weights must never depend on it.");
    }
  }

  /** The covariates that stand out are those that Benjamini and Hochberg's procedure selects. */
  private static List<Screen> screen(List<Tested> ranked, int rows) {
    int selected = 0;
    for (int rank = 1; rank <= ranked.size(); rank++) {
      if (ranked.get(rank - 1).evidence.pValue() <= FALSE_DISCOVERY_RATE * rank / ranked.size()) {
        selected = rank;
      }
    }
    List<Screen> screens = new ArrayList<>();
    boolean anyUsable = ranked.stream().limit(selected).anyMatch(t -> t.covariate.isComplete());
    int room = MOST_SUGGESTED;
    for (Tested test : ranked) {
      Covariate covariate = test.covariate;
      boolean standsOut = screens.size() < selected;
      boolean suggested = (standsOut || !anyUsable) && covariate.isComplete() && room-- > 0;
      int missing = rows - covariate.rows.length;
      screens.add(
          new Screen(
              covariate.name, term(test), test.evidence.pValue(), standsOut, missing, suggested));
    }
    return List.copyOf(screens);
  }

  private static Term term(Tested test) {
    if (!test.covariate.isContinuous()) {
      return Terms.cells(test.covariate.name);
    }
    Input input = test.covariate.input();
    return test.evidence.wavy() ? Terms.gp(input) : Terms.relu(input);
  }
}
