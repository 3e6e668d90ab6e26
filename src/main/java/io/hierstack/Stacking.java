package io.hierstack;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Components;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.stan.StanProgram;
import io.hierstack.fitting.EngineChoice;
import io.hierstack.fitting.Estimator;
import io.hierstack.fitting.Fit;
import io.hierstack.fitting.Prepared;
import io.hierstack.fitting.Recipe;
import io.hierstack.fitting.RowWeighting;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.leaderboard.Loss;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.model.PanelColumns;
import io.hierstack.model.Term;
import io.hierstack.panel.PanelNames;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.ScoredTable;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The entry point: training data, and how to learn weights from it. It is immutable; each method
 * with an argument returns a changed copy.
 *
 * <pre>{@code
 * StackingFit fit = Stacking.of(train).by(cells("region"), relu("age")).seed(1).fit();
 * Weights weights = fit.weights(newRows);
 * }</pre>
 */
public final class Stacking {

  private final Table table;
  private final LogDensities densities;
  private final Recipe recipe;
  private final Progress progress;

  /** What reading and scoring the table raised, for the fit to keep. */
  private final List<Warning> warnings;

  private Stacking(
      Table table,
      LogDensities densities,
      Recipe recipe,
      Progress progress,
      List<Warning> warnings) {
    if (table.rowCount() == 0) {
      throw new InputException(table.source() + " has no rows to learn weights from.");
    }
    this.table = table;
    this.densities = densities;
    this.recipe = recipe;
    this.progress = progress;
    this.warnings = warnings;
  }

  /** Stacks every model that has predictions or log densities in a table, wide or long. */
  public static Stacking of(Table table, Scoring scoring) {
    return of(ScoredTable.of(table, scoring, List.of()), MissingModels.REFUSE);
  }

  /** Stacks a scored table's models. The fit keeps the warnings that scoring raised. */
  public static Stacking of(ScoredTable scored, MissingModels missing) {
    ScoredTable kept = scored.usableRows(missing);
    Stacking plain = of(kept.table(), kept.models(), missing);
    return new Stacking(plain.table, plain.densities, plain.recipe, Progress.NONE, kept.warnings())
        .outcome(kept.outcome().stream().toArray(String[]::new));
  }

  /** Stacks the models whose held-out log densities are the table's {@code lpd_NAME} columns. */
  public static Stacking of(Table table) {
    return of(table, MissingModels.REFUSE);
  }

  /** Stacks these models, each named by its column, with or without {@code lpd_}. */
  public static Stacking of(Table table, List<String> models) {
    return of(table, models, MissingModels.REFUSE);
  }

  /** Stacks the table's {@code lpd_NAME} columns, some of which are empty in some rows. */
  public static Stacking of(Table table, MissingModels missing) {
    return of(table, LogDensities.columnsIn(table), missing);
  }

  /**
   * Stacks these models, some of which are missing in some rows. {@link #table} has the rows kept.
   */
  public static Stacking of(Table table, List<String> models, MissingModels missing) {
    return of(table, models, new Recipe().with(r -> r.missing = missing), Progress.NONE);
  }

  private static Stacking of(Table table, List<String> models, Recipe recipe, Progress progress) {
    int[] usable = LogDensities.usableRows(table, models, recipe.missing);
    Table kept = usable.length == table.rowCount() ? table : table.rows(usable);
    return new Stacking(
        kept, LogDensities.of(kept, models, recipe.missing), recipe, progress, List.of());
  }

  /** Stacks from an array of held-out log densities, as [row][model], with no covariates. */
  public static Stacking of(List<String> models, double[][] lpd) {
    Table.Builder table = Table.builder();
    for (int k = 0; k < models.size(); k++) {
      table.add(LogDensities.PREFIX + models.get(k), column(models, lpd, k));
    }
    return of(table.build(), models);
  }

  /** Stacks from an array of held-out log densities, as [row][model], and those rows' inputs. */
  public static Stacking of(List<String> models, double[][] lpd, Table covariates) {
    Table table = covariates;
    for (int k = 0; k < models.size(); k++) {
      table = table.with(LogDensities.PREFIX + models.get(k), column(models, lpd, k));
    }
    return of(table, models);
  }

  /** The same models and choices, on other rows. */
  public Stacking on(Table other) {
    return of(other, densities.columns(), recipe, progress);
  }

  /** Lets the weights vary as a formula says, such as {@code "cells(edu) + relu(dist)"}. */
  public Stacking by(String formula) {
    return by(Formula.parse(formula));
  }

  /** Lets the weights vary by these terms; see {@link io.hierstack.model.Terms}. */
  public Stacking by(Term... terms) {
    return by(Formula.of(terms));
  }

  /** Lets the weights vary as this formula says. */
  public Stacking by(Formula formula) {
    return with(r -> r.formula = formula);
  }

  /** Chooses how the weights are learned; hierarchical stacking is the default. */
  public Stacking method(Method method) {
    return with(r -> r.method = Estimator.valueOf(method.name()));
  }

  /** How the weights will be learned. */
  public Method method() {
    return Method.valueOf(recipe.method.name());
  }

  /** Chooses whether the last model is a reference for the others, as it is by default. */
  public Stacking coding(Coding coding) {
    return with(r -> r.coding = coding);
  }

  /** Chooses what samples the posterior. */
  public Stacking engine(Engine engine) {
    return with(r -> r.engine = EngineChoice.valueOf(engine.name()));
  }

  /** The engine that was asked for. */
  public Engine engine() {
    return Engine.valueOf(recipe.engine.name());
  }

  /** Replaces all sampler settings, the seed among them. */
  public Stacking sampler(SamplerSettings settings) {
    return with(r -> r.sampler = settings);
  }

  /** The sampler's settings, the seed among them. */
  public SamplerSettings sampler() {
    return recipe.sampler;
  }

  /** Sets the seed, which decides every random choice of the sampler. */
  public Stacking seed(long seed) {
    return sampler(recipe.sampler.withSeed(seed));
  }

  /** Weights each row by a column, such as survey weights or density ratios. */
  public Stacking rowWeights(String column) {
    return with(
        r -> r.weighting = new RowWeighting(column, r.weighting.time(), r.weighting.gamma()));
  }

  /** The column given to {@link #rowWeights}. */
  public Optional<String> rowWeightsColumn() {
    return Optional.ofNullable(recipe.weighting.column());
  }

  /** Weights rows by {@code 1 + gamma - (1 - t/T)²}, so that recent ones count more. */
  public Stacking recency(String timeColumn, double gamma) {
    return with(r -> r.weighting = new RowWeighting(r.weighting.column(), timeColumn, gamma));
  }

  /**
   * Says that rows with the same value in this column, such as a site or a series, are not
   * independent. They then count for less, and the fit is judged on groups that it has not seen.
   */
  public Stacking group(String column) {
    return with(r -> r.group = table.column(column).name());
  }

  /** The column given to {@link #group}. */
  public Optional<String> groupColumn() {
    return Optional.ofNullable(recipe.group);
  }

  /**
   * Names the columns of a panel of forecasts, where they lack the usual names. A panel is judged
   * on later origins, and its weights may depend on {@code horizon}, which is derived.
   */
  public Stacking panel(PanelColumns columns) {
    columns.all().forEach(table::column);
    return with(r -> r.panelColumns = columns);
  }

  /** The panel's columns, whether they were named or recognised. */
  public Optional<PanelColumns> panel() {
    return Optional.ofNullable(recipe.panelColumns).or(() -> PanelNames.recognise(table));
  }

  /**
   * Rows that agree in all of these columns stay in one fold, being a group, part of a panel, or
   * repeats of one observation. With none, every row stands alone.
   */
  public List<String> unitColumns() {
    return Prepared.of(recipe, table, densities, Progress.NONE).recipe().unitColumns();
  }

  /** Names the outcome's column, and any that give it away. The weights never depend on them. */
  public Stacking outcome(String... columns) {
    List<String> names = Arrays.stream(columns).map(name -> table.column(name).name()).toList();
    return with(r -> r.outcome = names);
  }

  /**
   * Whether to correct the blend's centre, width and shape, or its class probabilities, wherever
   * held-out rows support that. By default only {@code auto} does. It needs predictions.
   */
  public Stacking calibrate(boolean calibrate) {
    if (calibrate) {
      predictions("--calibrate");
    }
    return with(r -> r.calibrate = calibrate);
  }

  /** The loss that {@link StackingFit#blendVerdict} is about; by default CRPS or log loss. */
  public Stacking metric(Loss loss) {
    // Whether the rows are a panel is known only later, when the leaderboard checks again.
    loss.requireSuits(!predictions("--metric").classes().isEmpty(), true);
    return with(r -> r.metric = loss.toString());
  }

  /** The loss that was chosen, if one was. */
  public Optional<Loss> metric() {
    return Optional.ofNullable(recipe.metric).map(Loss::parse);
  }

  /** Samples the prior alone, to see what weights it allows. */
  public Stacking priorOnly() {
    return with(r -> r.priorOnly = true);
  }

  /** Gives complete pooling a Dirichlet penalty. One is no penalty; more pulls towards equality. */
  public Stacking dirichlet(double concentration) {
    if (!(concentration >= 1 && Double.isFinite(concentration))) {
      throw new InputException("dirichlet must be 1 or more, but is " + concentration + ".");
    }
    return with(r -> r.dirichlet = concentration);
  }

  /** Tells this listener how the fit is getting on. */
  public Stacking progress(Progress listener) {
    return new Stacking(table, densities, recipe, listener, warnings);
  }

  /** The listener that hears how the fit is getting on. */
  public Progress progress() {
    return progress;
  }

  /** The training rows, less any that were dropped for a missing model. */
  public Table table() {
    return table;
  }

  /** Each model's held-out log density in those rows. */
  public LogDensities densities() {
    return densities;
  }

  /** What is done where a training row lacks a model. */
  public MissingModels missingModels() {
    return recipe.missing;
  }

  /** The formula as it was given, with any {@code auto} still in it. */
  public Formula formula() {
    return recipe.formula;
  }

  /**
   * Learns the weights.
   *
   * @throws InputException if the data or the choices are wrong
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public StackingFit fit() {
    if (recipe.priorOnly && method() != Method.HIERARCHICAL) {
      throw new InputException("Only the hierarchical method has a prior to sample.");
    }
    Recipe used = method().usesFormula() ? recipe : recipe.with(r -> r.formula = Formula.of());
    return new StackingFit(Fit.learn(used, table, densities, progress).warnedOf(warnings));
  }

  /**
   * What the CmdStan engine would run, as the text of three files: {@code stacking.stan}, {@code
   * data.json}, and {@code key.json}, which names the models, levels and features in their order.
   */
  public Map<String, String> stanFiles() {
    Prepared known = Prepared.of(recipe, table, densities, Progress.NONE);
    Recipe resolved = known.recipe();
    Problem problem = resolved.asSampled(resolved.problem(known.table(), densities), known.table());
    StanProgram program = StanProgram.of(problem);
    Map<String, Object> key =
        JsonValue.object(
            "models", densities.models(),
            "terms", Components.toJson(problem.model().components()));
    return Map.of(
        "stacking.stan", program.text(),
        "data.json", Json.writeCompact(program.data()) + "\n",
        "key.json", Json.write(key) + "\n");
  }

  private Predictions predictions(String option) {
    return Predictions.recordedIn(table, densities.models())
        .orElseThrow(
            () ->
                new InputException(
                    option
                        + " needs every model's predictions as columns, and the outcome. Name that with --outcome."));
  }

  private Stacking with(Consumer<Recipe> change) {
    return new Stacking(table, densities, recipe.with(change), progress, warnings);
  }

  private static double[] column(List<String> models, double[][] lpd, int model) {
    if (Arrays.stream(lpd).anyMatch(row -> row.length != models.size())) {
      throw new InputException(
          "Each row of lpd needs one log density for each of the " + models.size() + " models.");
    }
    return Arrays.stream(lpd).mapToDouble(row -> row[model]).toArray();
  }
}
