package io.hierstack.fitting;

import io.hierstack.baseline.PseudoBma;
import io.hierstack.baseline.RenormalisedPooling;
import io.hierstack.baseline.Selection;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Problem;
import io.hierstack.encoding.WeightModel;
import io.hierstack.engine.Sampler;
import io.hierstack.internal.strings.Text;
import io.hierstack.posterior.Predictor;
import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.List;

/** Does the work of each method. The public {@code Method} has the same constants. */
public enum Estimator {
  HIERARCHICAL,
  COMPLETE_POOLING,
  NO_POOLING,
  SELECTION,
  PSEUDO_BMA,
  PSEUDO_BMA_PLUS,
  POINTWISE_SELECTION;

  private static final int BOOTSTRAP_REPLICATES = 1000;

  Learned estimate(Problem problem, Recipe recipe, Progress progress) {
    double[][] lpd = problem.densities().byModel();
    double[] rowWeights = problem.rowWeights();
    return switch (this) {
      case HIERARCHICAL, POINTWISE_SELECTION -> sample(problem, recipe, progress);
      case COMPLETE_POOLING ->
          Learned.constant(
              RenormalisedPooling.weights(
                  lpd, problem.inputs().absent(), rowWeights, recipe.dirichlet));
      case NO_POOLING -> NoPooling.estimate(problem, lpd);
      case SELECTION -> Learned.constant(Selection.weights(lpd, rowWeights));
      case PSEUDO_BMA -> Learned.constant(PseudoBma.weights(lpd, rowWeights));
      case PSEUDO_BMA_PLUS ->
          Learned.constant(
              PseudoBma.bootstrap(lpd, rowWeights, BOOTSTRAP_REPLICATES, recipe.sampler.seed()));
    };
  }

  /** Gives this method's weights from what it estimated. */
  public Predictor predictor(WeightModel model, Draws draws, long seed) {
    Predictor predictor = new Predictor(model, draws, seed);
    return this == POINTWISE_SELECTION ? predictor.selecting() : predictor;
  }

  boolean isSampled() {
    return this == HIERARCHICAL || this == POINTWISE_SELECTION;
  }

  /** Refuses to weigh models by totals that are all -Inf. */
  void requireSuited(Problem problem) {
    boolean weighsTotals = this == PSEUDO_BMA || this == PSEUDO_BMA_PLUS;
    Units rows = Units.rows(problem.inputs().count()).weighted(problem.rowWeights());
    if (weighsTotals
        && Arrays.stream(problem.densities().byModel())
            .noneMatch(lpd -> Double.isFinite(rows.sum(lpd)))) {
      throw new InputException(
          Text.label(this)
              + " needs a model with a finite total, but each has -Inf in some row. Stacking does"
              + " not: use --method complete-pooling or hierarchical.");
    }
  }

  private static Learned sample(Problem problem, Recipe recipe, Progress progress) {
    HeapCheck.requireRoom(problem.model(), recipe.sampler);
    Sampler engine = recipe.engine.open(progress);
    problem
        .model()
        .components()
        .forEach(term -> term.basis().note(term.term()).ifPresent(progress::note));
    return new Learned(
        engine.sample(problem, recipe.sampler, progress), engine.cmdStanVersion(), List.of());
  }
}
