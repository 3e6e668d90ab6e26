package io.hierstack;

import io.hierstack.baseline.PoolingNotes;
import io.hierstack.common.Progress;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.Lazy;
import io.hierstack.internal.Vectors;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.posterior.StackedLoo;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Learned weights, whatever the method. Immutable, and safe to share between threads. Scores on the
 * training rows are computed when first asked for.
 */
public final class StackingFit {
  /** What a fit knows beside its choices and its draws. */
  record Origin(
      List<String> densityColumns,
      List<String> warnings,
      Supplier<Map<String, String>> provenance) {}

  private final Recipe recipe;
  private final Predictor predictor;
  private final Origin origin;
  private final Supplier<Training> training;
  private final Lazy<Optional<Diagnostics>> diagnostics = new Lazy<>(this::diagnose);

  StackingFit(Recipe recipe, Predictor predictor, Origin origin, Supplier<Training> training) {
    this.recipe = recipe;
    this.predictor = predictor;
    this.origin = origin;
    this.training = training;
  }

  static StackingFit fresh(
      Recipe asked, Table table, Problem problem, Estimate estimate, Progress progress) {
    Recipe recipe = asked.with(r -> r.engine = estimate.engine());
    Predictor predictor = new Predictor(problem.model(), estimate.draws(), recipe.sampler.seed());
    List<String> warnings = new ArrayList<>(problem.densities().warnings());
    warnings.addAll(problem.model().warnings());
    warnings.addAll(estimate.warnings());
    warnings.addAll(Doubts.aboutApproximations(problem.model(), estimate.draws()));
    Instant now = Instant.now();
    Origin origin =
        new Origin(
            problem.densities().columns(),
            List.copyOf(warnings),
            new Lazy<>(() -> Provenance.of(table, estimate, now)));
    Training training = new Training(table, problem, recipe, predictor, progress);
    return new StackingFit(recipe, predictor, origin, () -> training);
  }

  /** Opens a directory that {@link #save} wrote, in this release or any earlier one. */
  public static StackingFit load(Path directory) {
    return FitReader.read(directory);
  }

  /** Refuses now a directory that {@link #save} would refuse, so that no fit is made in vain. */
  public static void checkDestination(Path directory, boolean replace) {
    FitWriter.check(directory, replace);
  }

  /**
   * Writes a fit directory, whole or not at all.
   *
   * @param replace whether an earlier fit there may be replaced; no other folder ever is
   */
  public void save(Path directory, boolean replace) {
    save(directory, replace, Map.of());
  }

  /** The same, with further text files by name, such as {@code report.html}. */
  public void save(Path directory, boolean replace, Map<String, String> attachments) {
    FitWriter.write(this, directory, replace, attachments);
  }

  /** The weights in each row of a table, with their 5% and 95% quantiles. */
  public Weights weights(Table table) {
    return weights(table, interval());
  }

  /** The weights in each row of a table, with these quantiles. */
  public Weights weights(Table table, double... quantiles) {
    return predictor.weights(predictor.model().checkedInputs(table), Progress.NONE, quantiles);
  }

  /** The weights with no quantiles, which is quicker. */
  public Weights meanWeights(Table table) {
    return weights(table, new double[0]);
  }

  /**
   * Up to this many evenly spaced draws of the weights, as [row][model][draw]. To ease plotting on
   * a grid, it also takes a date input as days since 1970.
   */
  public double[][][] weightDraws(Table table, int mostDraws) {
    return predictor.weightDraws(predictor.model().inputs(table), mostDraws);
  }

  /** The weights in each row, and their score if the table has the models' log densities. */
  public Prediction predict(Table table, Progress progress) {
    List<String> columns = origin.densityColumns;
    boolean scored =
        columns.stream().allMatch(c -> table.has(c) || table.has(LogDensities.PREFIX + c));
    Optional<LogDensities> densities =
        scored ? Optional.of(LogDensities.of(table, columns)) : Optional.empty();
    Weights weights =
        predictor.weights(predictor.model().checkedInputs(table), progress, interval());
    List<String> warnings = new ArrayList<>();
    densities.ifPresent(lpd -> warnings.addAll(lpd.warnings()));
    if (!scored && columns.stream().anyMatch(table::has)) {
      String missing = columns.stream().filter(c -> !table.has(c)).findFirst().orElseThrow();
      warnings.add(table.source() + " has no column " + missing + ", so there is no stacked_lpd.");
    }
    if (weights.unseenRows().length > 0) {
      warnings.addAll(Doubts.aboutNewLevels(predictor.model(), method(), table));
    }
    return new Prediction(weights, densities, warnings);
  }

  public List<String> models() {
    return predictor.model().models();
  }

  public Method method() {
    return recipe.method;
  }

  public Formula formula() {
    return recipe.formula;
  }

  public Coding coding() {
    return recipe.coding;
  }

  /** The engine that did the work; never {@code AUTO}. */
  public Engine engine() {
    return recipe.engine;
  }

  public SamplerSettings sampler() {
    return recipe.sampler;
  }

  public boolean isPriorOnly() {
    return recipe.priorOnly;
  }

  /** The coefficients' draws. A method that optimises has a single one. */
  public Draws draws() {
    return predictor.draws();
  }

  /** Convergence over every sampled parameter; empty for the methods that are not sampled. */
  public Optional<Diagnostics> diagnostics() {
    return diagnostics.get();
  }

  /** The learned scales of the terms. */
  public List<Scale> scales() {
    return Scale.of(predictor.model(), draws());
  }

  /** The data's hash, the time, and the versions of the software. */
  public Map<String, String> provenance() {
    return origin.provenance.get();
  }

  /** Doubts about the data, the model and the sampler, each with a remedy. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(origin.warnings);
    diagnostics().ifPresent(sampler -> warnings.addAll(sampler.warnings()));
    return List.copyOf(warnings);
  }

  /** The training rows, in the columns that the fit used. */
  public Table training() {
    List<String> used = new ArrayList<>(formula().columns());
    used.addAll(recipe.weighting.columns());
    used.addAll(origin.densityColumns);
    return training.get().table().select(used.stream().distinct().toList());
  }

  public LogDensities trainingDensities() {
    return training.get().problem().densities();
  }

  /** How much each training row counted. They average one. */
  public double[] rowWeights() {
    return training.get().problem().rowWeights().clone();
  }

  /** The weights in the training rows, with their 5% and 95% quantiles. */
  public Weights trainingWeights() {
    return training.get().weights();
  }

  /** Each model's weight, averaged over the training rows by their row weights. */
  public Map<String, Double> averageWeights() {
    double[] rowWeights = rowWeights();
    return byModel(
        k -> Vectors.dot(rowWeights, trainingWeights().mean(models().get(k))) / rowWeights.length);
  }

  /**
   * The stacked model's elpd: by PSIS-LOO for the hierarchical method, and by 10-fold
   * cross-validation for the others. Under row weights its totals are weighted sums.
   */
  public Loo loo() {
    return training.get().loo();
  }

  /**
   * The rows where {@link #loo} cannot be trusted. A mixture's density lies between its models',
   * which bounds the importance ratios, so a high Pareto k matters only where the models disagree.
   */
  public int[] unreliableRows() {
    Problem problem = training.get().problem();
    return IntStream.of(loo().unreliableRows())
        .filter(row -> !StackedLoo.hasTameRatios(problem, row, loo().draws()))
        .toArray();
  }

  /** Each single model's elpd on the training rows. */
  public Map<String, Loo> modelLoo() {
    double[][] lpd = trainingDensities().byModel();
    return byModel(k -> training.get().weighted(Loo.exact(lpd[k])));
  }

  /** The best constant weights: those of complete pooling. */
  public Map<String, Double> constantWeights() {
    double[] weights = training.get().constantWeights();
    return byModel(k -> weights[k]);
  }

  /** The elpd of complete pooling, by 10-fold cross-validation. */
  public Loo constantLoo() {
    return training.get().constantLoo();
  }

  /** Whether it helped: {@link #loo} less {@link #constantLoo}. */
  public ElpdDifference gain() {
    return loo().minus(constantLoo());
  }

  /** Why constant weights disagree with the elpd ranking, where they do: twins, and zeros. */
  public List<String> notes() {
    return PoolingNotes.explain(
        models(), trainingDensities().byModel(), rowWeights(), training.get().constantWeights());
  }

  /** The choices and the headline figures, under the keys of {@code fit --json}. */
  public Map<String, Object> summary() {
    return FitWriter.summary(this);
  }

  @Override
  public String toString() {
    return "StackingFit[" + method() + " of " + models() + " by " + formula() + "]";
  }

  Recipe recipe() {
    return recipe;
  }

  Predictor predictor() {
    return predictor;
  }

  Origin origin() {
    return origin;
  }

  static double[] interval() {
    return new double[] {0.05, 0.95};
  }

  private Optional<Diagnostics> diagnose() {
    if (method() != Method.HIERARCHICAL) {
      return Optional.empty();
    }
    List<String> sampled =
        draws().names().stream().filter(n -> !n.endsWith("__") && !n.startsWith("coef_")).toList();
    return Optional.of(Diagnostics.of(draws(), sampled, recipe.sampler));
  }

  private <T> Map<String, T> byModel(IntFunction<T> value) {
    Map<String, T> result = new LinkedHashMap<>();
    for (int k = 0; k < models().size(); k++) {
      result.put(models().get(k), value.apply(k));
    }
    return Collections.unmodifiableMap(result);
  }
}
