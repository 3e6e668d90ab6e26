package io.hierstack;

import io.hierstack.baseline.CompletePooling;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.Lazy;
import io.hierstack.loo.Loo;
import io.hierstack.posterior.StackedLoo;
import io.hierstack.posterior.WeightPass;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.Table;
import java.util.List;

/** A fit's training rows, and how it scores on them. Each score is computed when first needed. */
final class Training {
  private record Scores(Weights weights, Loo loo) {}

  private final Table table;
  private final Problem problem;
  private final Lazy<Scores> scores;
  private final Lazy<double[]> constantWeights;
  private final Lazy<Loo> constantLoo;

  Training(Table table, Problem problem, Recipe recipe, Predictor predictor, Progress progress) {
    this.table = table;
    this.problem = problem;
    this.scores =
        new Lazy<>(
            () ->
                recipe.method == Method.HIERARCHICAL
                    ? sampledScores(predictor, progress)
                    : new Scores(
                        predictor.weights(problem.inputs(), progress, StackingFit.interval()),
                        crossValidated(problem, recipe)));
    this.constantWeights =
        new Lazy<>(
            () ->
                CompletePooling.solve(problem.densities().byModel(), problem.rowWeights(), 1)
                    .weights());
    this.constantLoo = new Lazy<>(() -> crossValidatedConstant(recipe));
  }

  Table table() {
    return table;
  }

  Problem problem() {
    return problem;
  }

  Weights weights() {
    return scores.get().weights;
  }

  Loo loo() {
    return scores.get().loo;
  }

  double[] constantWeights() {
    return constantWeights.get().clone();
  }

  Loo constantLoo() {
    return constantLoo.get();
  }

  /** A score with its totals weighted as the training rows are. */
  Loo weighted(Loo loo) {
    return problem.isWeighted() ? loo.weighted(problem.rowWeights()) : loo;
  }

  /** One pass serves both the weights and PSIS, because computing the weights is the cost. */
  private Scores sampledScores(Predictor predictor, Progress progress) {
    Inputs inputs = problem.inputs();
    List<String> models = problem.model().models();
    WeightSummary summary =
        WeightSummary.empty(models.size(), inputs.count(), StackingFit.interval());
    StackedLoo loo =
        new StackedLoo(problem, predictor.draws().chains(), predictor.draws().drawsPerChain());
    WeightPass.run(
        predictor.source(),
        inputs,
        progress,
        () -> summary.visitor(predictor.draws().size()).andThen(loo.visitor()));
    return new Scores(
        new Weights(models, summary, problem.model().unseenRows(inputs)), weighted(loo.result()));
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
              r.method = Method.COMPLETE_POOLING;
              r.dirichlet = 1;
            });
    return crossValidated(constant, pooling);
  }

  private Loo crossValidated(Problem scored, Recipe recipe) {
    return weighted(Loo.exact(CrossValidation.pointwise(scored, recipe)));
  }
}
