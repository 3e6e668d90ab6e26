package io.hierstack.experiments.gp;

import io.hierstack.experiments.Laplace;
import io.hierstack.internal.Stats;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.DiscreteProbabilityCollectionSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The three ways to turn a mode into a model. */
enum Approximation {
  MODE("mode"),
  LAPLACE("Laplace"),
  RESAMPLING("resampling");

  private static final double BOX_SDS = 4;

  /** About a tenth of a box's points count, so this keeps repeats among the draws few. */
  private static final int BOX_POINTS_PER_DRAW = 10;

  final String label;

  Approximation(String label) {
    this.label = label;
  }

  /** Draws of the logs of rho, a and sigma. */
  List<double[]> draw(
      Laplace mode, Observations training, int count, UniformRandomProvider random) {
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
        double[] weights = Stats.softmax(GpRegression.ofLogs(training).logDensities(box));
        yield new DiscreteProbabilityCollectionSampler<>(random, box, weights)
            .samples(count)
            .toList();
      }
    };
  }

  private static List<double[]> points(Laplace mode, int count, Supplier<double[]> standardised) {
    return Stream.generate(standardised).limit(count).map(mode::point).toList();
  }
}
