package io.hierstack.fitting;

import io.hierstack.blending.ColumnSummaries;
import io.hierstack.blending.CompiledFit;
import io.hierstack.calibration.Calibration;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.posterior.Importance;
import io.hierstack.posterior.Predictor;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.verdict.IdleModels;
import io.hierstack.verdict.PriorSensitivity;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** All that a fit knows: its choices, its draws, where it came from, and its training rows. */
public final class Fit {
  private final Recipe recipe;
  private final Predictor predictor;
  private final Origin origin;
  private final Supplier<Training> training;
  private final Supplier<Optional<Blending>> blending;
  private final Supplier<Optional<Calibration>> calibration;
  private final Lazy<Optional<Diagnostics>> diagnostics = new Lazy<>(this::diagnose);
  private final Lazy<Fit> withoutTerms = new Lazy<>(this::learnWithoutTerms);
  private final Lazy<Map<String, Double>> importance =
      new Lazy<>(() -> Importance.of(predictor(), training().table()));
  private final Lazy<PriorSensitivity> priorSensitivity =
      new Lazy<>(() -> PowerScaling.of(predictor(), training().problem().inputs()));
  private final Lazy<IdleModels> idleModels = new Lazy<>(() -> Idleness.of(this));
  private final Lazy<Verdict> verdict = new Lazy<>(() -> WeightsVerdict.verdict(this));
  private final Lazy<List<Warning>> scoreWarnings = new Lazy<>(() -> ScoreDoubts.of(this));
  private final Lazy<ColumnSummaries> columnSummaries = new Lazy<>(this::summariseColumns);

  /** A fit that was saved, with its calibration if it had one. */
  public Fit(
      Recipe recipe,
      Predictor predictor,
      Origin origin,
      Supplier<Training> training,
      Optional<Calibration> calibration) {
    this(
        recipe,
        predictor,
        origin,
        training,
        new Lazy<>(() -> Blending.of(recipe, training.get(), predictor)),
        () -> calibration);
  }

  private Fit(
      Recipe recipe,
      Predictor predictor,
      Origin origin,
      Supplier<Training> training,
      Supplier<Optional<Blending>> blending,
      Supplier<Optional<Calibration>> calibration) {
    this.blending = blending;
    this.calibration = calibration;
    this.recipe = recipe;
    this.predictor = predictor;
    this.origin = origin;
    this.training = training;
  }

  public static Fit learn(Recipe given, Table rows, LogDensities densities, Progress progress) {
    Prepared prepared = Prepared.of(given, rows, densities, progress);
    Recipe asked = prepared.recipe();
    Table table = prepared.table();
    Problem problem = asked.problem(table, densities);
    asked.method.requireSuited(problem);
    Learned estimate = asked.method.estimate(asked.asSampled(problem, table), asked, progress);
    Recipe recipe = asked.with(r -> r.engine = estimate.engine());
    Predictor predictor =
        recipe.method.predictor(problem.model(), estimate.draws(), recipe.sampler.seed());
    Origin origin = Origin.of(rows, problem, estimate).warnedOf(prepared.warnings());
    Training training = new Training(table, problem, recipe, predictor, Optional.empty(), progress);
    Lazy<Optional<Blending>> blending = new Lazy<>(() -> Blending.of(recipe, training, predictor));
    return new Fit(
        recipe,
        predictor,
        origin,
        () -> training,
        blending,
        () -> blending.get().flatMap(Blending::calibration));
  }

  public Recipe recipe() {
    return recipe;
  }

  public Predictor predictor() {
    return predictor;
  }

  public Origin origin() {
    return origin;
  }

  public Training training() {
    return training.get();
  }

  public Fit withMissingModels(MissingModels choice) {
    return new Fit(
        recipe.with(r -> r.missing = choice), predictor, origin, training, blending, calibration);
  }

  /** This fit, blending to the plain mixture. */
  public Fit uncalibrated() {
    return new Fit(
        recipe.with(r -> r.calibrate = false), predictor, origin, training, Optional.empty());
  }

  /** Empty if the blend is the plain mixture. */
  public Optional<Calibration> calibration() {
    return calibration.get();
  }

  /** Empty unless the training table had the models' predictions and the outcome. */
  public Optional<Blending> blending() {
    return blending.get();
  }

  public Optional<Leaderboard> leaderboard() {
    return blending().flatMap(Blending::leaderboard);
  }

  public Optional<Verdict> blendVerdict() {
    return leaderboard().map(board -> WeightsVerdict.qualified(board.verdict(), this));
  }

  /** This fit, with these warnings before its own. */
  public Fit warnedOf(List<Warning> earlier) {
    return new Fit(recipe, predictor, origin.warnedOf(earlier), training, blending, calibration);
  }

  /** The part that new rows need. */
  public CompiledFit compiled() {
    return new CompiledFit(
        predictor,
        recipe.missing,
        Optional.ofNullable(recipe.panel),
        origin.densityColumns(),
        origin.scoring(),
        () -> origin.columnSummaries().orElseGet(columnSummaries),
        calibration);
  }

  /** The training rows, in the columns that the fit used. */
  public Table trainingTable() {
    return training().table().select(usedColumns());
  }

  /** The same choices on the same rows, with weights that do not vary. */
  public Fit withoutTerms() {
    return recipe.varies() ? withoutTerms.get() : this;
  }

  public Map<String, Double> importance() {
    return importance.get();
  }

  public Verdict verdict() {
    return verdict.get();
  }

  public double densityRhat() {
    return WeightsVerdict.rhat(this);
  }

  public Optional<PriorSensitivity> priorSensitivity() {
    return recipe.method.isSampled() ? Optional.of(priorSensitivity.get()) : Optional.empty();
  }

  public IdleModels idleModels() {
    return idleModels.get();
  }

  public Optional<Diagnostics> diagnostics() {
    return diagnostics.get();
  }

  /** The doubts that need no held-out score. */
  public List<Warning> fittingWarnings() {
    List<Warning> warnings = new ArrayList<>(origin.warnings());
    diagnostics().ifPresent(d -> warnings.addAll(d.typedWarnings()));
    return List.copyOf(warnings);
  }

  public List<Warning> scoreWarnings() {
    return origin.scoreWarnings().orElseGet(scoreWarnings);
  }

  public List<Warning> allWarnings() {
    return Stream.concat(fittingWarnings().stream(), scoreWarnings().stream()).toList();
  }

  List<String> usedColumns() {
    return Stream.of(
            recipe.formula.columns(),
            recipe.weighting.columns(),
            recipe.groupColumns(),
            origin.densityColumns(),
            training().problem().densities().diagnosticColumns(),
            scoredColumns())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** The outcome and the predictions behind the log densities, for checking their calibration. */
  private List<String> scoredColumns() {
    Optional<String> outcome = origin.scoring().flatMap(Scoring::outcome);
    List<String> names = training().table().columnNames();
    List<String> read = compiled().predictionColumns(names).names();
    return outcome.isEmpty()
        ? List.of()
        : names.stream()
            .filter(
                name ->
                    name.equals(outcome.get())
                        || name.equals(Scoring.COLUMN)
                        || read.contains(name))
            .toList();
  }

  private ColumnSummaries summariseColumns() {
    try {
      List<String> names = new ArrayList<>(scoredColumns());
      names.removeAll(origin.densityColumns());
      names.addAll(recipe.formula.columns());
      origin.scoring().flatMap(Scoring::outcome).ifPresent(names::remove);
      names.remove(Scoring.COLUMN);
      return ColumnSummaries.of(
          training().table(), names.stream().distinct().toList(), predictor.model().models());
    } catch (InputException trainingRowsAreGone) {
      // A fit of an earlier format may have been shared without its rows, and must still predict.
      return ColumnSummaries.NONE;
    }
  }

  private Fit learnWithoutTerms() {
    Recipe constant = recipe.brief().with(r -> r.formula = Formula.of(r.formula.intercept()));
    return learn(constant, training().table(), training().problem().densities(), Progress.NONE);
  }

  private Optional<Diagnostics> diagnose() {
    if (!recipe.method.isSampled()) {
      return Optional.empty();
    }
    Draws draws = predictor.draws();
    List<String> sampled =
        draws.names().stream()
            .filter(n -> !n.endsWith("__") && !n.matches("coef_\\d+\\.\\d+\\.\\d+"))
            .toList();
    return Optional.of(Diagnostics.of(draws, sampled, recipe.sampler));
  }
}
