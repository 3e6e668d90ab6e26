package io.hierstack.nuts;

import io.hierstack.internal.Stats;
import io.hierstack.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Learns a metric from one window's draws and their gradients, as nutpie does. For a normal
 * posterior the draws' covariance and the inverse of the gradients' covariance are the same matrix;
 * their geometric mean needs far fewer draws than either, and also heeds curvature.
 */
final class MetricEstimator {
  /** Past this the eigendecompositions cost more than they save. */
  private static final int MOST_DIMENSIONS_TO_ROTATE = 500;

  private static final int FEWEST_DRAWS_TO_ROTATE = 40;

  /** With fewer leapfrog steps than this on average, a diagonal metric is good enough. */
  private static final long LONG_TRAJECTORY = 14;

  /** Directions whose variance is within this factor of the diagonal's are left alone. */
  private static final double WORTH_STRETCHING = 2;

  /** Added to both covariances, so that directions with no information stay unscaled. */
  private static final double RIDGE = 1e-3;

  private final List<double[]> positions = new ArrayList<>();
  private final List<double[]> gradients = new ArrayList<>();
  private long steps;
  private boolean rotating;

  void add(double[] position, double[] gradient, int leapfrogSteps) {
    positions.add(position);
    gradients.add(gradient);
    steps += leapfrogSteps;
  }

  /** The metric from the draws so far, which it then forgets. */
  Metric endWindow() {
    int draws = positions.size();
    int dimension = positions.get(0).length;
    rotating |=
        dimension <= MOST_DIMENSIONS_TO_ROTATE
            && draws >= Math.max(dimension, FEWEST_DRAWS_TO_ROTATE)
            && steps > LONG_TRAJECTORY * draws;
    Metric metric = estimate();
    positions.clear();
    gradients.clear();
    steps = 0;
    return metric;
  }

  private Metric estimate() {
    double[][] x = centredSeries(positions);
    double[][] g = centredSeries(gradients);
    double[] scales = new double[x.length];
    for (int i = 0; i < scales.length; i++) {
      double ratio = Vectors.dot(x[i], x[i]) / Vectors.dot(g[i], g[i]);
      double scale = ratio > 0 && Double.isFinite(ratio) ? Math.pow(ratio, 0.25) : 1;
      scales[i] = scale;
      rescale(x[i], 1 / scale);
      rescale(g[i], scale);
    }
    if (!rotating) {
      return Metric.diagonal(scales);
    }
    return geometricMean(covariance(x), covariance(g))
        .map(shape -> stretched(scales, shape))
        .orElseGet(() -> Metric.diagonal(scales));
  }

  private static Metric stretched(double[] scales, Spectrum shape) {
    double[] variances = shape.values();
    int[] kept =
        IntStream.range(0, scales.length)
            .filter(r -> variances[r] > 0)
            .filter(r -> Math.max(variances[r], 1 / variances[r]) > WORTH_STRETCHING)
            .toArray();
    return new Metric(
        scales,
        Arrays.stream(kept).mapToObj(r -> shape.vectors()[r]).toArray(double[][]::new),
        Arrays.stream(kept).mapToDouble(r -> Math.sqrt(variances[r])).toArray());
  }

  /** The matrix S with S G S = X, which is G^-1/2 (G^1/2 X G^1/2)^1/2 G^-1/2. */
  private static Optional<Spectrum> geometricMean(double[][] x, double[][] g) {
    return Spectrum.of(g)
        .flatMap(
            curvature ->
                Spectrum.of(sandwich(curvature.power(0.5), x))
                    .flatMap(
                        inner -> Spectrum.of(sandwich(curvature.power(-0.5), inner.power(0.5)))));
  }

  /** A B A, for symmetric A and B. */
  private static double[][] sandwich(double[][] a, double[][] b) {
    return Spectrum.rowProducts(Spectrum.rowProducts(a, b), a);
  }

  private static double[][] covariance(double[][] series) {
    double[][] covariance = Spectrum.rowProducts(series, series);
    for (int i = 0; i < covariance.length; i++) {
      rescale(covariance[i], 1.0 / series[i].length);
      covariance[i][i] += RIDGE;
    }
    return covariance;
  }

  /** From [draw][coordinate] to [coordinate][draw], with each mean removed. */
  private static double[][] centredSeries(List<double[]> draws) {
    double[][] series = Stats.transpose(draws.toArray(double[][]::new));
    for (double[] values : series) {
      double mean = Stats.mean(values);
      for (int s = 0; s < values.length; s++) {
        values[s] -= mean;
      }
    }
    return series;
  }

  private static void rescale(double[] values, double factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }
}
