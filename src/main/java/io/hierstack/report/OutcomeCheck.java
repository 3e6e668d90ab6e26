package io.hierstack.report;

import io.hierstack.internal.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Looks for the outcome among the covariates. It predicts the winner of a row better than any
 * input, and weights that depend on it are worthless, because it is unknown when they are needed.
 */
final class OutcomeCheck {
  private static final Set<String> NAMES =
      Set.of("y", "y_obs", "y_true", "outcome", "response", "target", "observed", "actual");
  private static final int LEAST_ROWS = 40;
  private static final int SWEEPS = 4;
  private static final double LEAST_IMPROVEMENT = 2.5;

  private final List<Covariate> covariates;

  /** The models' mean probability of what was observed; empty unless all are probabilities. */
  private final double[] probability;

  OutcomeCheck(List<Covariate> covariates, double[][] lpd) {
    this.covariates = covariates.stream().filter(Covariate::isComplete).toList();
    boolean discrete = Arrays.stream(lpd).allMatch(model -> Stats.max(model) <= 0);
    probability = new double[discrete ? lpd[0].length : 0];
    for (double[] model : lpd) {
      for (int i = 0; i < probability.length; i++) {
        probability[i] += Math.exp(model[i]) / lpd.length;
      }
    }
  }

  /** The reason to take a column for the outcome, if there is one. */
  Optional<String> suspicion(Covariate column) {
    if (behavesLikeBinaryOutcome(column)) {
      return Optional.of("the densities behave like the probabilities of its two levels");
    }
    return NAMES.contains(column.name.toLowerCase(Locale.ROOT))
        ? Optional.of("outcomes often have that name")
        : Optional.empty();
  }

  /**
   * For a binary outcome, turning p into 1 - p on one level recovers the models' prediction, which
   * the other columns explain well. For any other column that only scrambles p.
   */
  private boolean behavesLikeBinaryOutcome(Covariate column) {
    if (probability.length < LEAST_ROWS || !column.isComplete() || column.groups.count() != 2) {
      return false;
    }
    double[] prediction = new double[probability.length];
    Arrays.setAll(prediction, i -> column.groups.of(i) == 0 ? probability[i] : 1 - probability[i]);
    return LEAST_IMPROVEMENT * unexplained(prediction, column) < unexplained(probability, column);
  }

  /** The residual variance of an additive model in the other columns, fitted by backfitting. */
  private double unexplained(double[] values, Covariate without) {
    double[] residuals = values.clone();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (Covariate other : covariates) {
        if (!other.name.equals(without.name)) {
          removeGroupMeans(residuals, other.groups);
        }
      }
    }
    return Stats.variance(residuals) + 1e-12;
  }

  private static void removeGroupMeans(double[] residuals, Groups groups) {
    double[] means = new double[groups.count()];
    for (int i = 0; i < residuals.length; i++) {
      means[groups.of(i)] += residuals[i] / groups.size(groups.of(i));
    }
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] -= means[groups.of(i)];
    }
  }
}
