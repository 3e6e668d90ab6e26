package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Presence;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.Lazy;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.posterior.Predictor;
import io.hierstack.table.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** All that a fit knows: its choices, its draws, where it came from, and its training rows. */
public final class Fit {
  /** What a fit knows beside its choices and its draws. */
  public record Origin(
      List<String> densityColumns,
      List<String> warnings,
      Supplier<Map<String, String>> provenance) {}

  private final Recipe recipe;
  private final Predictor predictor;
  private final Origin origin;
  private final Supplier<Training> training;
  private final Lazy<Optional<Diagnostics>> diagnostics = new Lazy<>(this::diagnose);

  public Fit(Recipe recipe, Predictor predictor, Origin origin, Supplier<Training> training) {
    this.recipe = recipe;
    this.predictor = predictor;
    this.origin = origin;
    this.training = training;
  }

  public static Fit learn(Recipe asked, Table table, LogDensities densities, Progress progress) {
    Problem problem = asked.problem(table, densities);
    Estimate estimate = asked.method.estimate(problem, asked, progress);
    Recipe recipe = asked.with(r -> r.engine = estimate.engine());
    Predictor predictor = new Predictor(problem.model(), estimate.draws(), recipe.sampler.seed());
    List<String> warnings = new ArrayList<>(densities.warnings());
    warnings.addAll(problem.model().warnings());
    warnings.addAll(estimate.warnings());
    warnings.addAll(Doubts.aboutApproximations(problem.model(), estimate.draws()));
    Instant now = Instant.now();
    Origin origin =
        new Origin(
            densities.columns(),
            List.copyOf(warnings),
            new Lazy<>(() -> Provenance.of(table, estimate, now)));
    Training training = new Training(table, problem, recipe, predictor, progress);
    return new Fit(recipe, predictor, origin, () -> training);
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

  public Fit renormalising() {
    return new Fit(
        recipe.with(r -> r.missing = MissingModels.RENORMALISE), predictor, origin, training);
  }

  /** What the weights need to know of some new rows. */
  public Inputs inputs(Table table) {
    Inputs inputs = predictor.model().checkedInputs(table);
    return recipe.missing == MissingModels.RENORMALISE
        ? inputs.without(Presence.absent(table, predictor.model().models(), origin.densityColumns))
        : inputs;
  }

  /** The training rows, in the columns that the fit used. */
  public Table trainingTable() {
    List<String> used = new ArrayList<>(recipe.formula.columns());
    used.addAll(recipe.weighting.columns());
    used.addAll(origin.densityColumns);
    return training().table().select(used.stream().distinct().toList());
  }

  public Optional<Diagnostics> diagnostics() {
    return diagnostics.get();
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(origin.warnings);
    diagnostics().ifPresent(sampler -> warnings.addAll(sampler.warnings()));
    return List.copyOf(warnings);
  }

  private Optional<Diagnostics> diagnose() {
    if (recipe.method != Estimator.HIERARCHICAL) {
      return Optional.empty();
    }
    Draws draws = predictor.draws();
    List<String> sampled =
        draws.names().stream().filter(n -> !n.endsWith("__") && !n.startsWith("coef_")).toList();
    return Optional.of(Diagnostics.of(draws, sampled, recipe.sampler));
  }
}
