package io.hierstack.experiments.gp;

import io.hierstack.experiments.Laplace;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The three ways to turn a mode into a model. */
enum Approximation {
  MODE("mode"),
  LAPLACE("Laplace"),
  RESAMPLING("resampling");

  private static final double BOX_SDS = 4;

  /** The authors' ratio. With far fewer, the good points run out and the draws spread too wide. */
  private static final int BOX_POINTS_PER_DRAW = 27;

  final String label;

  Approximation(String label) {
    this.label = label;
  }

  /** Draws of the logs of rho, a and sigma. */
  List<double[]> draw(Laplace mode, GpData training, int count, UniformRandomProvider random) {
    int size = GpRegression.PARAMETERS.size();
    return switch (this) {
      case MODE -> List.of(mode.centre());
      case LAPLACE ->
          points(
              mode,
              count,
              () -> ZigguratSampler.NormalizedGaussian.of(random).samples(size).toArray());
      case RESAMPLING -> {
        List<double[]> box =
            points(
                mode,
                count * BOX_POINTS_PER_DRAW,
                () -> random.doubles(size, -BOX_SDS, BOX_SDS).toArray());
        yield resample(box, GpRegression.ofLogs(training).logDensities(box), count, random);
      }
    };
  }

  /**
   * Draws without replacement. Each point arrives after an exponential wait whose rate is its
   * weight, and the first to arrive are taken.
   */
  static <T> List<T> resample(
      List<T> points, double[] logWeights, int count, UniformRandomProvider random) {
    ZigguratSampler.Exponential wait = ZigguratSampler.Exponential.of(random);
    double[] logArrivals =
        Arrays.stream(logWeights).map(w -> Math.log(wait.sample()) - w).toArray();
    return IntStream.range(0, points.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> logArrivals[i]))
        .limit(count)
        .map(points::get)
        .toList();
  }

  private static List<double[]> points(Laplace mode, int count, Supplier<double[]> standardised) {
    return Stream.generate(standardised).limit(count).map(mode::point).toList();
  }
}
