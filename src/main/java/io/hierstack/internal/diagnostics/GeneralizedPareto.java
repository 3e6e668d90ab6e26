package io.hierstack.internal.diagnostics;

import java.util.Arrays;

/** Fits a generalised Pareto distribution by Zhang and Stephens (2009). One for each thread. */
final class GeneralizedPareto {
  private static final int LEAST_GRID = 30;
  private static final int FACTORS_PER_LOG = 128;
  private static final int LANES = 4;

  /** Below this, 1 - theta x loses too many of the digits of theta x. */
  private static final double SMALL_STEP = 1e-3;

  /** The shape is shrunk as if ten more points had shown a shape of one half. */
  private static final double PRIOR_POINTS = 10;

  private static final double PRIOR_SHAPE = 0.5;

  private final double[] thetas;
  private final double[] products;
  private final double[] logSums;
  private final double[] profile;
  private double shape;
  private double scale;

  GeneralizedPareto(int mostPoints) {
    thetas = new double[gridSize(mostPoints) + LANES];
    products = new double[thetas.length];
    logSums = new double[thetas.length];
    profile = new double[thetas.length];
  }

  /** Fits the first {@code count} values, which ascend. Returns k, infinite if there is no fit. */
  double fit(double[] excess, int count) {
    int grid = gridSize(count);
    double quartile = excess[(int) (count / 4.0 + 0.5) - 1];
    // As in loo 2.10: a tail whose lowest quarter is tied has no fit.
    if (!(quartile > excess[0])) {
      return Double.POSITIVE_INFINITY;
    }

    layGrid(grid, excess[count - 1], quartile);
    sumLogs(grid, excess, count);
    double theta = posteriorMean(grid, count);
    thetas[0] = theta;
    sumLogs(1, excess, count);
    double k = logSums[0] / count;
    scale = -k / theta;
    shape = (count * k + PRIOR_POINTS * PRIOR_SHAPE) / (count + PRIOR_POINTS);
    return Double.isFinite(shape) && scale > 0 ? shape : Double.POSITIVE_INFINITY;
  }

  /** The last fit's quantile at the probability p, given as -log(1 - p). */
  double quantile(double hazard) {
    double exponent = shape * hazard;
    if (Math.abs(exponent) > SMALL_STEP) {
      // Java 17 has an intrinsic for exp but calls into C for expm1.
      return scale * (Math.exp(exponent) - 1) / shape;
    }
    return shape == 0 ? scale * hazard : scale * Math.expm1(exponent) / shape;
  }

  private void layGrid(int grid, double largest, double quartile) {
    for (int j = 0; j < grid; j++) {
      thetas[j] = 1 / largest + (1 - Math.sqrt(grid / (j + 0.5))) / 3 / quartile;
    }
  }

  /** The mean of the grid, weighted by the profile likelihood. */
  private double posteriorMean(int grid, int count) {
    double best = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < grid; j++) {
      double k = logSums[j] / count;
      profile[j] = count * (Math.log(-thetas[j] / k) - k - 1);
      best = Math.max(best, profile[j]);
    }
    double total = 0;
    double weighted = 0;
    for (int j = 0; j < grid; j++) {
      double weight = Math.exp(profile[j] - best);
      total += weight;
      weighted += weight * thetas[j];
    }
    return weighted / total;
  }

  private static int gridSize(int count) {
    return LEAST_GRID + (int) Math.sqrt(count);
  }

  /** For the first {@code grid} thetas, sums log(1 - theta x) with one log for many factors. */
  private void sumLogs(int grid, double[] excess, int count) {
    Arrays.fill(logSums, 0);
    for (int from = 0; from < count; from += FACTORS_PER_LOG) {
      int to = Math.min(from + FACTORS_PER_LOG, count);
      for (int j = 0; j < grid; j += LANES) {
        multiply(j, excess, from, to);
      }
      for (int j = 0; j < grid; j++) {
        boolean accurate =
            products[j] >= Double.MIN_NORMAL
                && products[j] <= Double.MAX_VALUE
                && Math.abs(thetas[j] * excess[count - 1]) > SMALL_STEP;
        logSums[j] += accurate ? Math.log(products[j]) : sumOfLogs(thetas[j], excess, from, to);
      }
    }
  }

  /** Four thetas at once, because each product must wait for its own last step. */
  private void multiply(int j, double[] excess, int from, int to) {
    double p0 = 1;
    double p1 = 1;
    double p2 = 1;
    double p3 = 1;
    for (int i = from; i < to; i++) {
      p0 *= 1 - thetas[j] * excess[i];
      p1 *= 1 - thetas[j + 1] * excess[i];
      p2 *= 1 - thetas[j + 2] * excess[i];
      p3 *= 1 - thetas[j + 3] * excess[i];
    }
    products[j] = p0;
    products[j + 1] = p1;
    products[j + 2] = p2;
    products[j + 3] = p3;
  }

  private static double sumOfLogs(double theta, double[] excess, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.log1p(-theta * excess[i]);
    }
    return sum;
  }
}
