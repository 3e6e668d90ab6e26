package io.hierstack.internal.math;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Summaries of plain arrays. None of them changes its argument. */
public final class Stats {
  private Stats() {}

  /** At most so many of the indices below {@code count}, evenly spaced from 0. */
  public static int[] evenlySpaced(int count, int most) {
    int[] indices = new int[Math.min(most, count)];
    Arrays.setAll(indices, i -> (int) ((long) i * count / indices.length));
    return indices;
  }

  /** A value for each of these indices. */
  public static double[] each(int[] indices, IntToDoubleFunction value) {
    double[] values = new double[indices.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = value.applyAsDouble(indices[i]);
    }
    return values;
  }

  public static double sum(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum;
  }

  public static double mean(double[] x) {
    return sum(x) / x.length;
  }

  /** With divisor n - 1; zero for a single value. */
  public static double variance(double[] x) {
    double mean = mean(x);
    double squares = 0;
    for (double value : x) {
      squares += (value - mean) * (value - mean);
    }
    return x.length < 2 ? 0 : squares / (x.length - 1);
  }

  public static double sd(double[] x) {
    return Math.sqrt(variance(x));
  }

  /** The standard error of the sum of pointwise scores, sqrt(n var). */
  public static double seOfSum(double[] x) {
    return Math.sqrt(x.length * variance(x));
  }

  public static double max(double[] x) {
    return x[argMax(x)];
  }

  /** The first index of the largest value. */
  public static int argMax(double[] x) {
    int best = 0;
    for (int i = 1; i < x.length; i++) {
      if (x[i] > x[best]) {
        best = i;
      }
    }
    return best;
  }

  public static double logSumExp(double[] x) {
    double max = max(x);
    if (Double.isInfinite(max)) {
      return max;
    }
    double sum = 0;
    for (double value : x) {
      sum += Math.exp(value - max);
    }
    return max + Math.log(sum);
  }

  public static double[] softmax(double[] x) {
    double max = max(x);
    double[] shares = Arrays.stream(x).map(value -> Math.exp(value - max)).toArray();
    double total = sum(shares);
    Arrays.setAll(shares, i -> shares[i] / total);
    return shares;
  }

  /** R's default quantile (type 7). */
  public static double quantile(double[] x, double probability) {
    double[] sorted = x.clone();
    Arrays.sort(sorted);
    return quantileOfSorted(sorted, probability);
  }

  public static double quantileOfSorted(double[] sorted, double probability) {
    double position = probability * (sorted.length - 1);
    int below = (int) position;
    double fraction = position - below;
    return fraction == 0 || sorted[below] == sorted[below + 1]
        ? sorted[below]
        : (1 - fraction) * sorted[below] + fraction * sorted[below + 1];
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] result = new double[matrix.length == 0 ? 0 : matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = matrix[i][j];
      }
    }
    return result;
  }

  /** Paired differences: {@code a - b}, element by element. */
  public static double[] differences(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray();
  }

  /** The elements at these indices. */
  public static double[] pick(double[] x, int[] indices) {
    return each(indices, i -> x[i]);
  }
}
