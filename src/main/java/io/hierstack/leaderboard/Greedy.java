package io.hierstack.leaderboard;

import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Ensemble selection with replacement (Caruana, Niculescu-Mizil, Crew and Ksikes 2004). Each step
 * adds the model that most lowers the loss of the average, and the best step's average is kept.
 */
final class Greedy {
  private static final int STEPS = 40;

  /** Given the sum of the values of {@code size - 1} picks, the loss of adding each model. */
  private interface Objective {
    IntToDoubleFunction after(double[] total, int size);
  }

  private Greedy() {}

  /** The weights for squared error. The errors are by model and row. */
  static double[] bySquares(double[][] errors) {
    double[] own = Arrays.stream(errors).mapToDouble(e -> Vectors.dot(e, e)).toArray();
    return select(
        errors,
        (total, size) -> {
          double shared = Vectors.dot(total, total);
          return k -> (shared + 2 * Vectors.dot(total, errors[k]) + own[k]) / (size * size);
        });
  }

  /**
   * The weights for pinball loss. Twice that loss is {@code |e| + (1 - 2 level) e} for a quantile
   * that lies e above the outcome, and the second part needs no pass over the rows at each step.
   */
  static double[] byPinball(double[][] errors, double[] levels) {
    double[] tilts = Arrays.stream(levels).map(level -> 1 - 2 * level).toArray();
    double[] own = Arrays.stream(errors).mapToDouble(e -> Vectors.dot(e, tilts)).toArray();
    return select(
        errors,
        (total, size) -> {
          double shared = Vectors.dot(total, tilts);
          return k -> (shared + own[k] + sumOfMagnitudes(total, errors[k])) / size;
        });
  }

  /** The weights for log loss, from the chance that each model gave to each row's class. */
  static double[] byLogLoss(double[][] chances, double[] rowWeights) {
    boolean equal = Arrays.stream(rowWeights).allMatch(weight -> weight == rowWeights[0]);
    double[] average = new double[rowWeights.length];
    return select(
        chances,
        (total, size) ->
            k -> {
              double share = 1.0 / size;
              for (int i = 0; i < average.length; i++) {
                average[i] = share * (total[i] + chances[k][i]);
              }
              if (equal) {
                return -Vectors.sumOfLogs(average, average.length);
              }
              Arrays.setAll(average, i -> Math.log(average[i]));
              return -Vectors.dot(average, rowWeights);
            });
  }

  private static double[] select(double[][] values, Objective objective) {
    double[] total = new double[values[0].length];
    int[] picks = new int[STEPS];
    int bestSize = 1;
    double best = Double.POSITIVE_INFINITY;
    for (int size = 1; size <= STEPS; size++) {
      double least = Double.POSITIVE_INFINITY;
      IntToDoubleFunction lossWith = objective.after(total, size);
      for (int k = 0; k < values.length; k++) {
        double loss = lossWith.applyAsDouble(k);
        if (loss < least) {
          least = loss;
          picks[size - 1] = k;
        }
      }
      Vectors.addScaled(total, 1, values[picks[size - 1]]);
      if (least < best) {
        best = least;
        bestSize = size;
      }
    }
    double[] weights = new double[values.length];
    for (int step = 0; step < bestSize; step++) {
      weights[picks[step]] += 1.0 / bestSize;
    }
    return weights;
  }

  /** Adding four at a time keeps the processor from waiting for each sum. */
  private static double sumOfMagnitudes(double[] a, double[] b) {
    double sum = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      sum +=
          (Math.abs(a[i] + b[i]) + Math.abs(a[i + 1] + b[i + 1]))
              + (Math.abs(a[i + 2] + b[i + 2]) + Math.abs(a[i + 3] + b[i + 3]));
    }
    for (; i < a.length; i++) {
      sum += Math.abs(a[i] + b[i]);
    }
    return sum;
  }
}
