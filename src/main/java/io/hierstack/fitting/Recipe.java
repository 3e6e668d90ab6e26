package io.hierstack.fitting;

import io.hierstack.auto.AutoFormula;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.encoding.TrainingRows;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.model.Term;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every choice that a fit is made with. Its fields change only inside {@link #with}. */
public final class Recipe {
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

  /** Whether to calibrate the blend; null leaves that to the formula and the outcome. */
  public @Nullable Boolean calibrate;

  /** The loss that the blend's verdict is about; null for the usual one. */
  public @Nullable String metric;

  public Recipe with(Consumer<Recipe> change) {
    Recipe copy = new Recipe();
    copy.formula = formula;
    copy.method = method;
    copy.coding = coding;
    copy.engine = engine;
    copy.sampler = sampler;
    copy.weighting = weighting;
    copy.missing = missing;
    copy.group = group;
    copy.outcome = outcome;
    copy.priorOnly = priorOnly;
    copy.dirichlet = dirichlet;
    copy.calibrate = calibrate;
    copy.metric = metric;
    change.accept(copy);
    return copy;
  }

  /** The formula with any {@code auto} spelled out from these training rows. */
  public AutoFormula resolve(Table table, LogDensities densities) {
    List<String> reserved = new ArrayList<>(groupColumns());
    Optional.ofNullable(weighting.column()).ifPresent(reserved::add);
    return AutoFormula.resolve(formula, table, densities, outcome, reserved);
  }

  /** These choices with that formula. Trees leave few parameters, not worth compiling Stan for. */
  public Recipe following(AutoFormula chosen) {
    return with(
        r -> {
          boolean embedded = engine == EngineChoice.AUTO && AutoFormula.isAutomatic(formula);
          r.engine = embedded ? EngineChoice.JVM : engine;
          r.formula = chosen.formula();
          r.coding = r.formula.intercept().isSymmetric() ? Coding.SYMMETRIC : coding;
        });
  }

  /** Binds the formula, once it is resolved, to training rows. */
  public Problem problem(Table table, LogDensities densities) {
    for (String column : formula.columns()) {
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
            coding, formula, new TrainingRows(table, densities, rowWeights, unitColumns()));
    if (model.coefficientCount() > MOST_COEFFICIENTS) {
      throw new InputException(
          Text.format(
              "This formula has %,d coefficients; the limit is %,d. Use fewer cells or models.",
              model.coefficientCount(), MOST_COEFFICIENTS));
    }
    return new Problem(model, model.trainingInputs(table), densities, rowWeights, priorOnly);
  }

  /** The problem as the engine gets it. A term for the groups already allows for their likeness. */
  public Problem asSampled(Problem problem, Table table) {
    boolean absorbed =
        formula.terms().stream()
            .anyMatch(t -> t.kind() == Term.Kind.CELLS && t.columns().equals(groupColumns()));
    return !method.isSampled() || absorbed
        ? problem
        : groups(table).map(groups -> groups.tempered(problem)).orElse(problem);
  }

  Optional<Groups> groups(Table table) {
    // Asking for the levels refuses a row with no group.
    groupColumns().forEach(name -> table.column(name).levels());
    return Optional.of(unitColumns()).filter(c -> !c.isEmpty()).map(c -> Groups.of(table, c));
  }

  /** Rows that agree in all of these columns are never split between folds. */
  public List<String> unitColumns() {
    return groupColumns();
  }

  List<String> groupColumns() {
    return group == null ? List.of() : List.of(group);
  }

  boolean varies() {
    return !formula.terms().isEmpty();
  }

  /** These choices for a fit that serves only to score another, and so needs few draws. */
  Recipe brief(int chains, int warmup, int draws) {
    return with(
        r -> {
          r.engine = EngineChoice.JVM;
          r.sampler =
              sampler
                  .withChains(Math.min(chains, sampler.chains()))
                  .withWarmup(Math.min(warmup, sampler.warmup()))
                  .withDraws(Math.min(draws, sampler.draws()));
        });
  }

  /** The name that {@link Fit} still calls. */
  static SamplerSettings atMost(SamplerSettings settings, int chains, int warmup, int draws) {
    return new Recipe().with(r -> r.sampler = settings).brief(chains, warmup, draws).sampler;
  }
}
