package io.hierstack;

import io.hierstack.blending.CompiledFit;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.fitting.Fit;
import io.hierstack.fitting.Recipe;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.saving.FitJson;
import io.hierstack.saving.FitReader;
import io.hierstack.saving.FitWriter;
import io.hierstack.serving.Thinning;
import io.hierstack.table.Table;
import io.hierstack.verdict.IdleModels;
import io.hierstack.verdict.PriorSensitivity;
import io.hierstack.verdict.Verdict;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Learned weights, whatever the method. Immutable, and safe to share between threads. Scores on the
 * training rows are computed when first asked for.
 */
public final class StackingFit extends Blender {
  private final Fit fit;
  private final Recipe recipe;
  private final Predictor predictor;

  StackingFit(Fit fit) {
    this.fit = fit;
    this.recipe = fit.recipe();
    this.predictor = fit.predictor();
  }

  /** Opens a directory that {@link #save} wrote, in this release or any earlier one. */
  public static StackingFit load(Path directory) {
    return new StackingFit(FitReader.read(directory));
  }

  /**
   * Refuses now a directory that {@link #save} would refuse, so that no fit is made in vain.
   *
   * @deprecated It serves the command line. {@link #save} makes the same check.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Its body names a class that is not exported.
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
    FitWriter.write(fit, directory, replace, attachments);
  }

  /** The weights in each row of a table, with their 5% and 95% quantiles. */
  public Weights weights(Table table) {
    return weights(table, WeightSummary.interval());
  }

  /** The weights in each row of a table, with these quantiles. */
  public Weights weights(Table table, double... quantiles) {
    return new Weights(predictor.weights(compiled().inputs(table), Progress.NONE, quantiles));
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
    return predictor.weightDraws(
        predictor.model().inputs(compiled().withHorizon(table)), mostDraws);
  }

  /** This fit, whose {@link #blend} is the plain mixture of the models' predictions. */
  @Override
  public StackingFit uncalibrated() {
    return new StackingFit(fit.uncalibrated());
  }

  /**
   * The held-out losses of this blend, of the usual ensembles and of each model. It is empty unless
   * the training table had the models' predictions and the outcome.
   */
  public Optional<Leaderboard> leaderboard() {
    return fit.leaderboard();
  }

  /** Whether this blend clearly beats every rival of the {@link #leaderboard}. */
  public Optional<Verdict> blendVerdict() {
    return fit.blendVerdict();
  }

  /** A small, quick form of this fit, to weigh and blend single rows inside an application. */
  public Weigher weigher() {
    return new Weigher(Thinning.of(fit));
  }

  /**
   * This fit, giving no weight in a new row to the models that are missing there. A model is
   * missing where its log density is, or, in a row with none, where its predictions are.
   */
  public StackingFit renormalising() {
    return withMissingModels(MissingModels.RENORMALISE);
  }

  /** This fit, with another choice of what to do where a new row lacks a model. */
  @Override
  public StackingFit withMissingModels(MissingModels choice) {
    return new StackingFit(fit.withMissingModels(choice));
  }

  /** How the weights were learned. */
  public Method method() {
    return Method.valueOf(recipe.method.name());
  }

  /** The formula that was fitted, with any {@code auto} spelled out. */
  public Formula formula() {
    return recipe.formula;
  }

  /** Whether the last model was a reference for the others. */
  public Coding coding() {
    return recipe.coding;
  }

  /** The engine that did the work; never {@code AUTO}. */
  public Engine engine() {
    return Engine.valueOf(recipe.engine.name());
  }

  /** The sampler's settings, the seed among them. */
  public SamplerSettings sampler() {
    return recipe.sampler;
  }

  /** Whether it sampled the prior alone, and so learned nothing from the rows. */
  public boolean isPriorOnly() {
    return recipe.priorOnly;
  }

  /** The coefficients' draws. A method that optimises has a single one. */
  public Draws draws() {
    return predictor.draws();
  }

  /** Convergence over every sampled parameter; empty for the methods that are not sampled. */
  public Optional<Diagnostics> diagnostics() {
    return fit.diagnostics();
  }

  /**
   * The R-hat of the stack's log densities, on which a verdict rests. It can be low even though
   * twin models trade their weights from chain to chain.
   */
  public double densityRhat() {
    return fit.densityRhat();
  }

  /** How far the weights rest on the prior; empty for the methods that have none. */
  public Optional<PriorSensitivity> priorSensitivity() {
    return fit.priorSensitivity();
  }

  /** The models that get no real weight anywhere, and what leaving them out would cost. */
  public IdleModels idleModels() {
    return fit.idleModels();
  }

  /** The learned scales of the terms. */
  public List<Scale> scales() {
    return Scale.of(predictor.model(), draws());
  }

  /** The data's hash, the time, and the versions of the software. */
  public Map<String, String> provenance() {
    return fit.origin().provenance().get();
  }

  /** Doubts about the data, the model and the sampler, each with a remedy. */
  public List<String> warnings() {
    return Warning.messages(fit.fittingWarnings());
  }

  /** Those of {@link #warnings}, each with a code. */
  public List<Warning> fittingWarnings() {
    return fit.fittingWarnings();
  }

  /** Whether {@link #loo} scores a panel's later origins, each by a fit to its past alone. */
  public boolean looksForward() {
    return fit.training().looksForward();
  }

  /** Those of {@link #warnings}, then any about the held-out score, which this computes. */
  public List<Warning> typedWarnings() {
    return fit.allWarnings();
  }

  /**
   * This fit, also showing and saving some warnings from before it, such as its table's.
   *
   * @deprecated It serves the command line. A fit of a {@code ScoredTable} keeps that table's
   *     warnings.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Its body names a class that is not exported.
  public StackingFit warnedOf(List<Warning> earlier) {
    return new StackingFit(fit.warnedOf(earlier));
  }

  /** The column given to {@link Stacking#group}. */
  public Optional<String> groupColumn() {
    return Optional.ofNullable(recipe.group);
  }

  /** The training rows, in the columns that the fit used. */
  public Table training() {
    return fit.trainingTable();
  }

  /** Each model's held-out log density in the training rows. */
  public LogDensities trainingDensities() {
    return fit.training().problem().densities();
  }

  /** How much each training row counted. They average one. */
  public double[] rowWeights() {
    return fit.training().problem().rowWeights().clone();
  }

  /** The weights in the training rows, with their 5% and 95% quantiles. */
  public Weights trainingWeights() {
    return new Weights(fit.training().weights());
  }

  /** Each model's weight, averaged over the training rows by their row weights. */
  public Map<String, Double> averageWeights() {
    return fit.training().averageWeights();
  }

  /**
   * How much each input matters, largest first: the share of a row's weight that moves when the
   * input is shuffled among the training rows. A pattern such as {@code mean_*} is one input.
   */
  public Map<String, Double> importance() {
    return fit.importance();
  }

  /**
   * The stacked model's elpd: by PSIS-LOO for the hierarchical method, and by 10-fold
   * cross-validation for the others. Whole groups are left out, if there are any. Under row weights
   * its totals are weighted sums.
   */
  public Loo loo() {
    return fit.training().loo();
  }

  /**
   * The rows where {@link #loo} cannot be trusted. A mixture's density lies between its models',
   * which bounds the importance ratios, so a high Pareto k matters only where the models disagree.
   */
  public int[] unreliableRows() {
    return fit.training().unreliableRows();
  }

  /** Each single model's elpd on the training rows. */
  public Map<String, Loo> modelLoo() {
    return fit.training().modelLoo();
  }

  /** The best constant weights: those of complete pooling. */
  public Map<String, Double> constantWeights() {
    return fit.training().constantWeights();
  }

  /** The elpd of complete pooling, by 10-fold cross-validation. */
  public Loo constantLoo() {
    return fit.training().constantLoo();
  }

  /**
   * The same model with no terms, so with weights that do not vary. It is sampled briefly, by the
   * embedded sampler.
   */
  public StackingFit withoutTerms() {
    return new StackingFit(fit.withoutTerms());
  }

  /** Whether it helped: yes if it beats both {@link #constantLoo} and {@link #withoutTerms}. */
  public Verdict verdict() {
    return fit.verdict();
  }

  /** {@link #loo} less {@link #constantLoo}. */
  public ElpdDifference gain() {
    return loo().minus(constantLoo());
  }

  /** Why constant weights disagree with the elpd ranking, where they do: twins, and zeros. */
  public List<String> notes() {
    return fit.training().notes();
  }

  /** The choices and the headline figures, under the keys of {@code fit --json}. */
  public Map<String, Object> summary() {
    return FitJson.summary(fit);
  }

  @Override
  CompiledFit compiled() {
    return fit.compiled();
  }

  @Override
  public String toString() {
    return "StackingFit[" + method() + " of " + models() + " by " + formula() + "]";
  }
}
