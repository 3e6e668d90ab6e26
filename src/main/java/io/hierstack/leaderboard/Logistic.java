package io.hierstack.leaderboard;

import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/**
 * A multinomial logistic regression with one slope for each regressor, which all classes share, and
 * perhaps an intercept for each class. Each coefficient has a normal prior with an sd of one.
 */
final class Logistic {
  private static final int MOST_STEPS = 50;

  /** In total log likelihood, where a difference must be several units to be noticed. */
  private static final double TOLERANCE = 0.01;

  private final float[][] regressors;
  private final int classes;
  private final double[] priorMeans;

  /** Each regressor has a value for each class of each row. */
  Logistic(float[][] regressors, double[] expectedSlopes, int classes, boolean intercepts) {
    this.regressors = regressors;
    this.classes = classes;
    priorMeans = Arrays.copyOf(expectedSlopes, regressors.length + (intercepts ? classes : 0));
  }

  /** Finds the posterior mode by Newton's method, halving any step that goes too far. */
  Rivals.Combination fit(int[] rows, int[] observed, double[] weights) {
    int[] some = Rivals.thin(rows, 1000 + 20 * priorMeans.length);
    double[] best = priorMeans.clone();
    double[] step = new double[best.length];
    double least = Double.POSITIVE_INFINITY;
    for (int tries = 0; tries < MOST_STEPS; tries++) {
      double[] trial = best.clone();
      Vectors.addScaled(trial, -1, step);
      double[] gradient = new double[best.length];
      double loss = loss(trial, rows, observed, weights, gradient);
      if (loss < least) {
        least = loss;
        Vectors.copy(trial, best);
        double[][] curvature = curvature(best, some, weights, (double) rows.length / some.length);
        if (Cholesky.factorInPlace(curvature, 0) >= 0) {
          break;
        }
        Vectors.copy(Cholesky.solve(curvature, gradient), step);
        if (Vectors.dot(step, gradient) < 2 * TOLERANCE) {
          break;
        }
      } else {
        Arrays.setAll(step, j -> step[j] / 2);
      }
    }
    return row -> chances(best, row);
  }

  private double[] chances(double[] coefficients, int row) {
    double[] chances = new double[classes];
    double highest = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < classes; c++) {
      double logit =
          coefficients.length > regressors.length ? coefficients[regressors.length + c] : 0;
      for (int j = 0; j < regressors.length; j++) {
        logit += coefficients[j] * regressors[j][row * classes + c];
      }
      chances[c] = logit;
      highest = Math.max(highest, logit);
    }
    double total = 0;
    for (int c = 0; c < classes; c++) {
      chances[c] = chances[c] == highest ? 1 : Math.exp(chances[c] - highest);
      total += chances[c];
    }
    for (int c = 0; c < classes; c++) {
      chances[c] /= total;
    }
    return chances;
  }

  /** Minus the log posterior. Its gradient is written to the last argument. */
  private double loss(
      double[] coefficients, int[] rows, int[] observed, double[] weights, double[] gradient) {
    Vectors.subtract(coefficients, priorMeans, gradient, gradient.length);
    double loss = Vectors.dot(gradient, gradient) / 2;
    for (int row : rows) {
      double[] chances = chances(coefficients, row);
      loss -= weights[row] * Math.log(chances[observed[row]]);
      for (int c = 0; c < classes; c++) {
        double error = weights[row] * (chances[c] - (c == observed[row] ? 1 : 0));
        for (int j = 0; j < regressors.length; j++) {
          gradient[j] += error * regressors[j][row * classes + c];
        }
        if (gradient.length > regressors.length) {
          gradient[regressors.length + c] += error;
        }
      }
    }
    return loss;
  }

  /** The lower triangle of the Hessian, estimated from rows that each stand for so many. */
  private double[][] curvature(double[] coefficients, int[] rows, double[] weights, double each) {
    int slopes = regressors.length;
    double[][] lower = new double[coefficients.length][coefficients.length];
    double[] centred = new double[slopes];
    double[] centre = new double[slopes];
    for (int row : rows) {
      double[] chances = chances(coefficients, row);
      Arrays.fill(centre, 0);
      for (int j = 0; j < slopes; j++) {
        for (int c = 0; c < classes; c++) {
          centre[j] += chances[c] * regressors[j][row * classes + c];
        }
      }
      for (int c = 0; c < classes; c++) {
        double weight = each * weights[row] * chances[c];
        for (int j = 0; j < slopes; j++) {
          centred[j] = regressors[j][row * classes + c] - centre[j];
          Vectors.addScaled(lower[j], weight * centred[j], centred, j + 1);
        }
        if (lower.length > slopes) {
          Vectors.addScaled(lower[slopes + c], weight, centred, slopes);
          for (int other = 0; other <= c; other++) {
            lower[slopes + c][slopes + other] += weight * ((other == c ? 1 : 0) - chances[other]);
          }
        }
      }
    }
    for (int j = 0; j < lower.length; j++) {
      lower[j][j] += 1;
    }
    return lower;
  }
}
