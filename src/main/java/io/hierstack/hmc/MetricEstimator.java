package io.hierstack.hmc;

import io.hierstack.internal.math.Eigen;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Learns a metric from one window's draws and their gradients, as nutpie does. For a normal
 * posterior the draws' covariance and the inverse of the gradients' covariance are the same matrix;
 * their geometric mean needs far fewer draws than either, and also heeds curvature.
 */
final class MetricEstimator {
  /** Each of the two covariances offers this many directions. More cost more than they save. */
  private static final int DIRECTIONS = 32;

  private static final int FEWEST_DRAWS_TO_ROTATE = 40;

  /** With no more gradients than this in a trajectory, a diagonal metric is good enough. */
  private static final long LONG_TRAJECTORY = 15;

  /** Directions whose variance is within this factor of the diagonal's are left alone. */
  private static final double WORTH_STRETCHING = 1.4;

  /** Added to both covariances, so that directions with no information stay unscaled. */
  private static final double RIDGE = 1e-3;

  private boolean rotating;
  private boolean settled;

  /** Whether the last estimate had all the draws that it could use. */
  boolean isSettled() {
    return settled;
  }

  /** From all the chains' windows. */
  MassMatrix estimate(List<Window> windows) {
    double[][] x = centredSeries(windows, Window::positions);
    double[][] g = centredSeries(windows, Window::gradients);
    int draws = x[0].length;
    rotating |=
        draws >= FEWEST_DRAWS_TO_ROTATE && Window.mean(windows, Window::steps) > LONG_TRAJECTORY;
    settled = !rotating || draws >= 2 * Math.min(x.length, 4 * DIRECTIONS);
    double[] scales = new double[x.length];
    for (int i = 0; i < scales.length; i++) {
      double ratio = Vectors.dot(x[i], x[i]) / Vectors.dot(g[i], g[i]);
      double scale = ratio > 0 && Double.isFinite(ratio) ? Math.pow(ratio, 0.25) : 1;
      scales[i] = scale;
      rescale(x[i], 1 / scale);
      rescale(g[i], scale);
    }
    if (!rotating) {
      return MassMatrix.diagonal(scales);
    }
    double[][] basis = Subspace.leading(List.of(x, g), DIRECTIONS);
    return geometricMean(
            covariance(Subspace.product(basis, x)), covariance(Subspace.product(basis, g)))
        .map(shape -> stretched(scales, shape, basis))
        .orElseGet(() -> MassMatrix.diagonal(scales));
  }

  /** The shape is within the subspace that the basis spans. */
  private static MassMatrix stretched(double[] scales, Eigen shape, double[][] basis) {
    double[] variances = shape.values();
    int[] kept =
        IntStream.range(0, variances.length)
            .filter(r -> variances[r] > 0)
            .filter(r -> Math.max(variances[r], 1 / variances[r]) > WORTH_STRETCHING)
            .toArray();
    return new MassMatrix(
        scales,
        Subspace.product(
            Arrays.stream(kept).mapToObj(r -> shape.vectors()[r]).toArray(double[][]::new), basis),
        Arrays.stream(kept).mapToDouble(r -> Math.sqrt(variances[r])).toArray());
  }

  /** The matrix S with S G S = X, which is G^-1/2 (G^1/2 X G^1/2)^1/2 G^-1/2. */
  private static Optional<Eigen> geometricMean(double[][] x, double[][] g) {
    return Eigen.ofPositive(g)
        .flatMap(
            curvature ->
                Eigen.ofPositive(sandwich(curvature.power(0.5), x))
                    .flatMap(
                        inner ->
                            Eigen.ofPositive(sandwich(curvature.power(-0.5), inner.power(0.5)))));
  }

  /** A B A. */
  private static double[][] sandwich(double[][] a, double[][] b) {
    return Subspace.product(Subspace.product(a, b), a);
  }

  private static double[][] covariance(double[][] series) {
    double[][] covariance = Subspace.product(series, Stats.transpose(series));
    for (int i = 0; i < covariance.length; i++) {
      rescale(covariance[i], 1.0 / series[i].length);
      covariance[i][i] += RIDGE;
    }
    return covariance;
  }

  /** As [coordinate][draw], chains end to end. Each is centred apart, as they may be far apart. */
  private static double[][] centredSeries(List<Window> windows, Function<Window, double[][]> part) {
    int length = windows.get(0).positions().length;
    double[][] series =
        Stats.transpose(
            windows.stream().map(part).flatMap(Arrays::stream).toArray(double[][]::new));
    for (double[] values : series) {
      for (int from = 0; from < values.length; from += length) {
        double mean = Vectors.sum(values, from, from + length) / length;
        for (int s = from; s < from + length; s++) {
          values[s] -= mean;
        }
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
