package io.hierstack.fitting;

import io.hierstack.baseline.PoolingNotes;
import io.hierstack.baseline.RenormalisedPooling;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.folds.Folds;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.loo.Loo;
import io.hierstack.model.Formula;
import io.hierstack.panel.PanelRows;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.StackedLoo;
import io.hierstack.posterior.WeightPass;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import io.hierstack.verdict.Verdict;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A fit's training rows, and how it scores on them. Each score is computed when first needed. */
public final class Training {
  private record Scores(WeightSummary weights, Loo loo, int refittedGroups) {}

  private final Table table;
  private final Problem problem;
  private final Optional<Groups> groups;
  private final Recipe recipe;
  private final Lazy<Optional<PanelRows>> forward;
  private final Lazy<List<ForwardFit>> forwardFits;
  private final Lazy<Units> units;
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
    this.recipe = recipe;
    this.forward = new Lazy<>(() -> recipe.forward(table));
    this.splits = new Lazy<>(this::split);
    this.units = new Lazy<>(this::countUnits);
    this.forwardFits = new Lazy<>(() -> fitForward(progress));
    this.scores = new Lazy<>(() -> score(predictor, saved, progress));
    this.constantWeights =
        new Lazy<>(
            () ->
                RenormalisedPooling.weights(
                    problem.densities().byModel(),
                    problem.inputs().absent(),
                    problem.rowWeights(),
                    1));
    this.constantLoo = new Lazy<>(this::crossValidatedConstant);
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

  /** The groups that the user named. */
  public Optional<Groups> groups() {
    return groups.filter(named -> recipe.group != null);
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
    return units.get();
  }

  public Optional<PanelRows> panel() {
    return recipe.panelRows(table);
  }

  /**
   * Whether the splits step through a panel's origins, so that only the past may inform a score.
   */
  public boolean looksForward() {
    return forward.get().isPresent();
  }

  /** A fit for each split, if they {@linkplain #looksForward look forward}. */
  public List<ForwardFit> forwardFits() {
    return forwardFits.get();
  }

  /** The verdict, and for a panel what it rests on. */
  public Verdict explained(Verdict verdict) {
    return panel()
        .filter(rows -> recipe.group == null)
        .map(rows -> verdict.withNote(rows.basis()))
        .orElse(verdict);
  }

  /** How the fit is scored, as JSON names it. */
  public String method() {
    if (looksForward()) {
      return "next-origin";
    }
    if (loo().draws() == 0) {
      return Folds.USUAL + "-fold";
    }
    return recipe.group != null || recipe.panel != null ? "leave-group-out" : "psis-loo";
  }

  /** How many groups were scored by refitting, because PSIS could not leave them out. */
  public int refittedGroups() {
    return scores.get().refittedGroups;
  }

  /** Each model's weight, averaged over the rows by their row weights. */
  public Map<String, Double> averageWeights() {
    double[] rowWeights = problem.rowWeights();
    return byModel(k -> Vectors.dot(rowWeights, weights().means()[k]) / Stats.sum(rowWeights));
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
    return loo.withUnits(units());
  }

  private List<Split> split() {
    return forward
        .get()
        .map(PanelRows::splits)
        .orElseGet(() -> CrossValidation.folds(unitOfRow(), Folds.USUAL, recipe).splits());
  }

  private Units countUnits() {
    if (looksForward()) {
      PanelRows rows = forward.get().orElseThrow();
      return rows.units().weighted(rows.scoredWeights(problem.rowWeights()));
    }
    String noun = recipe.group != null || recipe.panel != null ? "group" : "row";
    return Units.clusters(noun, IntStream.of(unitOfRow()).boxed().toList())
        .weighted(problem.rowWeights());
  }

  private List<ForwardFit> fitForward(Progress progress) {
    AtomicInteger done = new AtomicInteger();
    return Parallel.map(
        looksForward() ? splits().size() : 0,
        index -> {
          ForwardFit fit =
              ForwardFit.learn(recipe, table, problem.densities(), splits().get(index));
          progress.report("Refitting at earlier origins", done.incrementAndGet(), splits().size());
          return fit;
        });
  }

  private double[] forwardScores(Function<Fit, Fit> variant) {
    return ForwardFit.pointwise(forwardFits(), problem.densities(), variant);
  }

  private Scores score(Predictor predictor, Optional<double[]> saved, Progress progress) {
    boolean sampled = recipe.method == Estimator.HIERARCHICAL;
    if (sampled && (recipe.priorOnly || (groups.isEmpty() && !looksForward()))) {
      return sampledScores(predictor, progress);
    }
    WeightSummary weights = predictor.weights(problem.inputs(), progress, WeightSummary.interval());
    if (!sampled || looksForward()) {
      double[] held =
          saved.orElseGet(
              () ->
                  looksForward()
                      ? forwardScores(fit -> fit)
                      : CrossValidation.pointwise(problem, recipe, splits(), Progress.NONE));
      return new Scores(weights, totalled(Loo.exact(held)), 0);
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

  private Loo crossValidatedConstant() {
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
              r.formula = Formula.of();
              r.calibrate = false;
              r.derived = true;
            });
    return totalled(
        Loo.exact(
            looksForward()
                ? forwardScores(
                    fit ->
                        Fit.learn(
                            pooling,
                            fit.training().table,
                            fit.training().problem.densities(),
                            Progress.NONE))
                : CrossValidation.pointwise(constant, pooling, splits(), Progress.NONE)));
  }

  private <T> Map<String, T> byModel(IntFunction<T> value) {
    Map<String, T> result = new LinkedHashMap<>();
    problem.model().models().forEach(model -> result.put(model, value.apply(result.size())));
    return Collections.unmodifiableMap(result);
  }
}
