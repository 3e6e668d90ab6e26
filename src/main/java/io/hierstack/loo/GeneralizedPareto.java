package io.hierstack.loo;

/** Fits a generalised Pareto distribution by Zhang and Stephens (2009). One for each thread. */
final class GeneralizedPareto {
  private static final int LEAST_GRID = 30;
  private static final int FACTORS_PER_LOG = 64;

  /** Below this, 1 - theta x loses too many of the digits of theta x. */
  private static final double SMALL_STEP = 1e-3;

  /** The shape is shrunk as if ten more points had shown a shape of one half. */
  private static final double PRIOR_POINTS = 10;

  private static final double PRIOR_SHAPE = 0.5;

  private final double[] thetas;
  private final double[] profile;
  private double shape;
  private double scale;

  GeneralizedPareto(int mostPoints) {
    thetas = new double[gridSize(mostPoints)];
    profile = new double[thetas.length];
  }

  /** Fits the first {@code count} values, which ascend. Returns k, infinite if there is no fit. */
  double fit(double[] excess, int count) {
    int grid = gridSize(count);
    double quartile = excess[(int) (count / 4.0 + 0.5) - 1];
    if (!(quartile > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double best = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < grid; j++) {
      thetas[j] = 1 / excess[count - 1] + (1 - Math.sqrt(grid / (j + 0.5))) / 3 / quartile;
      double k = shapeGiven(thetas[j], excess, count);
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
    double theta = weighted / total;
    double k = shapeGiven(theta, excess, count);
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

  private static int gridSize(int count) {
    return LEAST_GRID + (int) Math.sqrt(count);
  }

  /** The mean of log(1 - theta x), with one log for a whole block of factors. */
  private static double shapeGiven(double theta, double[] excess, int count) {
    if (Math.abs(theta * excess[count - 1]) < SMALL_STEP) {
      return sumOfLogs(theta, excess, 0, count) / count;
    }
    double sum = 0;
    for (int from = 0; from < count; from += FACTORS_PER_LOG) {
      int to = Math.min(from + FACTORS_PER_LOG, count);
      double product = product(theta, excess, from, to);
      boolean inRange = product >= Double.MIN_NORMAL && product <= Double.MAX_VALUE;
      sum += inRange ? Math.log(product) : sumOfLogs(theta, excess, from, to);
    }
    return sum / count;
  }

  private static double product(double theta, double[] excess, int from, int to) {
    double product = 1;
    int i = from;
    for (; i + 1 < to; i += 2) {
      product *= (1 - theta * excess[i]) * (1 - theta * excess[i + 1]);
    }
    return i < to ? product * (1 - theta * excess[i]) : product;
  }

  private static double sumOfLogs(double theta, double[] excess, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.log1p(-theta * excess[i]);
    }
    return sum;
  }
}
