package io.hierstack.fitting;

import io.hierstack.auto.AutoFormula;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.encoding.TrainingRows;
import io.hierstack.encoding.WeightModel;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.model.PanelColumns;
import io.hierstack.model.Term;
import io.hierstack.panel.Panel;
import io.hierstack.panel.PanelRows;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every choice that a fit is made with. Its fields change only inside {@link #with}. */
public final class Recipe implements Cloneable {
  private static final int MOST_COEFFICIENTS = 1_000_000;

  public Formula formula = Formula.of();
  public Estimator method = Estimator.HIERARCHICAL;
  public Coding coding = Coding.REFERENCE;
  public EngineChoice engine = EngineChoice.AUTO;
  public SamplerSettings sampler = SamplerSettings.defaults();
  public RowWeighting weighting = RowWeighting.NONE;
  public MissingModels missing = MissingModels.REFUSE;
  public @Nullable String group;
  public List<String> outcome = List.of();
  public boolean priorOnly;
  public double dirichlet = 1;

  /** Whether to calibrate the blend; null means yes for {@code auto}. It needs predictions. */
  public @Nullable Boolean calibrate;

  /** The loss that the blend's verdict is about; null for the usual one. */
  public @Nullable String metric;

  /** The panel's columns, if the user named them. */
  public @Nullable PanelColumns panelColumns;

  /** Set by {@link Prepared} if the training rows are a panel. */
  public @Nullable Panel panel;

  /** Whether this serves to score another fit, and so must count the rows as that one does. */
  boolean derived;

  public Recipe with(Consumer<Recipe> change) {
    try {
      Recipe copy = (Recipe) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The formula with any {@code auto} spelled out from these training rows. */
  AutoFormula resolve(Table table, LogDensities densities) {
    List<String> reserved = new ArrayList<>(panel == null ? List.of() : panel.noInputs(table));
    Optional.ofNullable(group).ifPresent(reserved::add);
    Optional.ofNullable(weighting.column()).ifPresent(reserved::add);
    return AutoFormula.resolve(formula, table, densities, outcome, reserved);
  }

  /** These choices with the resolved formula. Auto's small model is not worth compiling Stan. */
  Recipe following(AutoFormula chosen) {
    return with(
        r -> {
          boolean embedded = engine == EngineChoice.AUTO && AutoFormula.isAutomatic(formula);
          r.engine = embedded ? EngineChoice.JVM : engine;
          if (calibrate == null
              && formula.terms().stream().anyMatch(t -> t.kind() == Term.Kind.AUTO)) {
            r.calibrate = true;
          }
          r.formula = chosen.formula();
          r.coding = r.formula.intercept().isSymmetric() ? Coding.SYMMETRIC : coding;
        });
  }

  /** Binds the formula, once it is resolved, to training rows. */
  public Problem problem(Table table, LogDensities densities) {
    for (String column : formula.columns()) {
      densities.requireInput(column);
      if (densities.columns().contains(column) || outcome.contains(column)) {
        throw new InputException(
            "The weights cannot depend on "
                + column
                + ": it is unknown until the outcome is. Remove it from the formula.");
      }
    }
    double[] rowWeights = weighting.of(table);
    WeightModel model =
        WeightModel.learn(
            coding,
            formula,
            new TrainingRows(table, densities, rowWeights, unitColumns(), panel != null));
    if (model.coefficientCount() > MOST_COEFFICIENTS) {
      throw InputException.of(
          "This formula has %,d coefficients; the limit is %,d. Use fewer cells or models.",
          model.coefficientCount(), MOST_COEFFICIENTS);
    }
    return new Problem(model, model.trainingInputs(table), densities, rowWeights, priorOnly);
  }

  /** The problem to sample: grouped rows count for less, unless a term models the groups. */
  public Problem asSampled(Problem problem, Table table) {
    boolean absorbed =
        formula.terms().stream()
            .anyMatch(t -> t.kind() == Term.Kind.CELLS && t.columns().equals(unitColumns()));
    // Repeats and a panel's later origins are not new groups, so their rows keep their weight.
    boolean forNewGroups = group != null || (panel != null && forward(table).isEmpty());
    return !method.isSampled() || absorbed || !forNewGroups
        ? problem
        : groups(table).map(groups -> groups.tempered(problem)).orElse(problem);
  }

  Optional<Groups> groups(Table table) {
    // Asking for the levels refuses a row with no group.
    Optional.ofNullable(group).ifPresent(name -> table.column(name).levels());
    return Optional.of(unitColumns()).filter(c -> !c.isEmpty()).map(c -> Groups.of(table, c));
  }

  /** Rows that agree in all of these columns are never split between folds. */
  public List<String> unitColumns() {
    return group != null
        ? List.of(group)
        : panel != null ? panel.unitColumns() : weighting.repeats();
  }

  /** The rows of a panel that is judged through time, and not by new groups. */
  Optional<PanelRows> forward(Table table) {
    return panelRows(table).filter(rows -> group == null && rows.looksForward());
  }

  Optional<PanelRows> panelRows(Table table) {
    return Optional.ofNullable(panel).map(known -> new PanelRows(known.columns(), table));
  }

  /** How much each row counts in a held-out score. A panel's first origins only train. */
  public double[] scoredWeights(Table table) {
    double[] weights = weighting.of(table);
    return forward(table).map(rows -> rows.scoredWeights(weights)).orElse(weights);
  }

  /** The columns that say which rows belong together. */
  List<String> groupColumns() {
    return Stream.concat(
            Stream.ofNullable(group),
            Stream.ofNullable(panel).flatMap(known -> known.columns().all().stream()))
        .toList();
  }

  boolean calibrates() {
    return Boolean.TRUE.equals(calibrate) && !priorOnly;
  }

  boolean varies() {
    return !formula.terms().isEmpty();
  }

  /** These choices for a fit that serves only to score another, and so needs few draws. */
  Recipe brief() {
    return with(
        r -> {
          r.derived = true;
          r.engine = EngineChoice.JVM;
          r.sampler = sampler.brief();
        });
  }
}
