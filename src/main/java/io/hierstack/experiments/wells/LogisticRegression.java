package io.hierstack.experiments.wells;

import io.hierstack.internal.math.FastExp;
import io.hierstack.internal.math.Vectors;
import io.hierstack.nuts.LogDensity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The posterior of {@code logistic.stan}. It holds scratch space, so one serves one thread. */
final class LogisticRegression implements LogDensity {
  static final double PRIOR_SD = 3;

  /** Below this, a running product of likelihoods is moved into the sum of logs. */
  private static final double SMALL_PRODUCT = 1e-100;

  private final double[][] predictors;
  private final double[] outcome;
  private final double[] againstOutcome;
  private final double[] oddsAgainst;
  private final double[] residual;

  /** Predictors are [predictor][row], and outcomes 0 or 1. */
  LogisticRegression(double[][] predictors, double[] outcome) {
    this.predictors = predictors;
    this.outcome = outcome;
    againstOutcome = new double[outcome.length];
    oddsAgainst = new double[outcome.length];
    residual = new double[outcome.length];
  }

  @Override
  public int dimension() {
    return predictors.length;
  }

  @Override
  public List<String> names() {
    return IntStream.rangeClosed(1, dimension()).mapToObj(p -> "beta." + p).toList();
  }

  @Override
  public double evaluate(double[] beta, double[] gradient) {
    double[] likelihood = likelihoods(beta);
    double logDensity = 0;
    double product = 1;
    for (int i = 0; i < outcome.length; i++) {
      residual[i] = (2 * outcome[i] - 1) * (1 - likelihood[i]);
      product *= likelihood[i];
      if (product < SMALL_PRODUCT) {
        logDensity += Math.log(product);
        product = 1;
      }
    }
    for (int p = 0; p < beta.length; p++) {
      logDensity -= beta[p] * beta[p] / (2 * PRIOR_SD * PRIOR_SD);
      gradient[p] = Vectors.dot(predictors[p], residual) - beta[p] / (PRIOR_SD * PRIOR_SD);
    }
    return logDensity + Math.log(product);
  }

  /** The probability of each row's outcome. The next call overwrites the array. */
  double[] likelihoods(double[] beta) {
    Arrays.fill(againstOutcome, 0);
    for (int p = 0; p < beta.length; p++) {
      Vectors.addScaled(againstOutcome, beta[p], predictors[p]);
    }
    for (int i = 0; i < outcome.length; i++) {
      againstOutcome[i] *= 1 - 2 * outcome[i];
    }
    FastExp.exp(againstOutcome, oddsAgainst, outcome.length);
    double[] likelihood = againstOutcome;
    for (int i = 0; i < outcome.length; i++) {
      likelihood[i] = 1 / (1 + oddsAgainst[i]);
    }
    return likelihood;
  }
}
