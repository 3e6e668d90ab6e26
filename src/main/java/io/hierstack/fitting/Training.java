package io.hierstack.fitting;

import io.hierstack.baseline.PoolingNotes;
import io.hierstack.baseline.RenormalisedPooling;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.folds.Folds;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.loo.Loo;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.StackedLoo;
import io.hierstack.posterior.WeightPass;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A fit's training rows, and how it scores on them. Each score is computed when first needed. */
public final class Training {
  private record Scores(WeightSummary weights, Loo loo, int refittedGroups) {}

  private final Table table;
  private final Problem problem;
  private final Optional<Groups> groups;
  private final Lazy<List<Split>> splits;
  private final Lazy<Scores> scores;
  private final Lazy<double[]> constantWeights;
  private final Lazy<Loo> constantLoo;

  /**
   * Scores nothing yet.
   *
   * @param saved each row's held-out score, if it is known. It stands in for refits, which another
   *     machine or release would not repeat.
   */
  public Training(
      Table table,
      Problem problem,
      Recipe recipe,
      Predictor predictor,
      Optional<double[]> saved,
      Progress progress) {
    this.table = table;
    this.problem = problem;
    this.groups = recipe.groups(table);
    this.splits =
        new Lazy<>(() -> CrossValidation.folds(unitOfRow(), Folds.USUAL, recipe).splits());
    this.scores = new Lazy<>(() -> score(recipe, predictor, saved, progress));
    this.constantWeights =
        new Lazy<>(
            () ->
                RenormalisedPooling.weights(
                    problem.densities().byModel(),
                    problem.inputs().absent(),
                    problem.rowWeights(),
                    1));
    this.constantLoo = new Lazy<>(() -> crossValidatedConstant(recipe));
  }

  public Table table() {
    return table;
  }

  public Problem problem() {
    return problem;
  }

  public WeightSummary weights() {
    return scores.get().weights;
  }

  public Loo loo() {
    return scores.get().loo;
  }

  public Optional<Groups> groups() {
    return groups;
  }

  /** Each row's unit, numbered from zero. Inner folds keep the rows of a unit together. */
  public int[] unitOfRow() {
    return groups
        .map(Groups::groupOfRow)
        .orElseGet(() -> IntStream.range(0, table.rowCount()).toArray());
  }

  /** How to score on held-out rows. No row is scored twice, and some may never be. */
  public List<Split> splits() {
    return splits.get();
  }

  /** What standard errors count as independent. */
  public Units units() {
    return totalled(Loo.exact(new double[table.rowCount()])).units();
  }

  /** How many groups were scored by refitting, because PSIS could not leave them out. */
  public int refittedGroups() {
    return scores.get().refittedGroups;
  }

  /** Each model's weight, averaged over the rows by their row weights. */
  public Map<String, Double> averageWeights() {
    double[] rowWeights = problem.rowWeights();
    return byModel(k -> Vectors.dot(rowWeights, weights().means()[k]) / rowWeights.length);
  }

  /** The rows whose Pareto k is high, and whose models disagree enough for that to matter. */
  public int[] unreliableRows() {
    return IntStream.of(loo().unreliableRows())
        .filter(row -> !StackedLoo.hasTameRatios(problem, row, loo().draws()))
        .toArray();
  }

  public Map<String, Loo> modelLoo() {
    double[][] lpd = problem.densities().byModel();
    return byModel(k -> totalled(Loo.exact(lpd[k])));
  }

  public Map<String, Double> constantWeights() {
    return byModel(k -> constantWeights.get()[k]);
  }

  public List<String> notes() {
    return problem.inputs().hasGaps()
        ? List.of()
        : PoolingNotes.explain(
            problem.model().models(),
            problem.densities().byModel(),
            problem.rowWeights(),
            constantWeights.get());
  }

  public Loo constantLoo() {
    return constantLoo.get();
  }

  /** A score whose totals count the training rows by their groups and their weights. */
  private Loo totalled(Loo loo) {
    Loo grouped = groups.map(g -> loo.grouped(g.labels())).orElse(loo);
    return problem.isWeighted() ? grouped.weighted(problem.rowWeights()) : grouped;
  }

  private Scores score(
      Recipe recipe, Predictor predictor, Optional<double[]> saved, Progress progress) {
    boolean sampled = recipe.method == Estimator.HIERARCHICAL;
    if (sampled && (groups.isEmpty() || recipe.priorOnly)) {
      return sampledScores(predictor, progress);
    }
    WeightSummary weights = predictor.weights(problem.inputs(), progress, WeightSummary.interval());
    if (!sampled) {
      Loo loo =
          saved.map(s -> totalled(Loo.exact(s))).orElseGet(() -> crossValidated(problem, recipe));
      return new Scores(weights, loo, 0);
    }
    NewGroups scored =
        NewGroups.score(
            recipe.asSampled(problem, table),
            predictor,
            groups.orElseThrow(),
            recipe,
            saved,
            progress);
    return new Scores(weights, totalled(scored.loo()), scored.refitted());
  }

  /** One pass serves both the weights and PSIS, because computing the weights is the cost. */
  private Scores sampledScores(Predictor predictor, Progress progress) {
    Inputs inputs = problem.inputs();

    WeightSummary summary = WeightSummary.empty(problem.model(), inputs, WeightSummary.interval());
    StackedLoo loo =
        new StackedLoo(problem, predictor.draws().chains(), predictor.draws().drawsPerChain());
    WeightPass.run(
        predictor.source(),
        inputs,
        progress,
        () -> summary.visitor(predictor.draws().size()).andThen(loo.visitor()));
    return new Scores(summary, totalled(loo.result()), 0);
  }

  private Loo crossValidatedConstant(Recipe recipe) {
    Problem constant =
        new Problem(
            problem.model().withoutTerms(),
            new Inputs(List.of(), table.rowCount()),
            problem.densities(),
            problem.rowWeights(),
            false);
    Recipe pooling =
        recipe.with(
            r -> {
              r.method = Estimator.COMPLETE_POOLING;
              r.dirichlet = 1;
            });
    return crossValidated(constant, pooling);
  }

  private Loo crossValidated(Problem scored, Recipe recipe) {
    return totalled(Loo.exact(CrossValidation.pointwise(scored, recipe, splits(), Progress.NONE)));
  }

  private <T> Map<String, T> byModel(IntFunction<T> value) {
    Map<String, T> result = new LinkedHashMap<>();
    problem.model().models().forEach(model -> result.put(model, value.apply(result.size())));
    return Collections.unmodifiableMap(result);
  }
}
