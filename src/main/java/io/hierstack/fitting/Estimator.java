package io.hierstack.fitting;

import io.hierstack.baseline.PseudoBma;
import io.hierstack.baseline.RenormalisedPooling;
import io.hierstack.baseline.Selection;
import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.Sampler;
import java.util.List;

/** Does the work of each method. The public {@code Method} has the same constants. */
public enum Estimator {
  HIERARCHICAL,
  COMPLETE_POOLING,
  NO_POOLING,
  SELECTION,
  PSEUDO_BMA,
  PSEUDO_BMA_PLUS;

  private static final int BOOTSTRAP_REPLICATES = 1000;

  Estimate estimate(Problem problem, Recipe recipe, Progress progress) {
    double[][] lpd = problem.densities().byModel();
    double[] rowWeights = problem.rowWeights();
    return switch (this) {
      case HIERARCHICAL -> sample(problem, recipe, progress);
      case COMPLETE_POOLING ->
          Estimate.constant(
              RenormalisedPooling.weights(
                  lpd, problem.inputs().absent(), rowWeights, recipe.dirichlet));
      case NO_POOLING -> NoPooling.estimate(problem, lpd);
      case SELECTION -> Estimate.constant(Selection.weights(lpd, rowWeights));
      case PSEUDO_BMA -> Estimate.constant(PseudoBma.weights(lpd, rowWeights));
      case PSEUDO_BMA_PLUS ->
          Estimate.constant(
              PseudoBma.bootstrap(lpd, rowWeights, BOOTSTRAP_REPLICATES, recipe.sampler.seed()));
    };
  }

  private static Estimate sample(Problem problem, Recipe recipe, Progress progress) {
    Sampler engine = recipe.engine.open(progress);
    problem
        .model()
        .components()
        .forEach(term -> term.basis().note(term.term()).ifPresent(progress::note));
    return new Estimate(
        engine.sample(problem, recipe.sampler, progress), engine.cmdStanVersion(), List.of());
  }
}
