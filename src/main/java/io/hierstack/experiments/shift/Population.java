package io.hierstack.experiments.shift;

import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Rows whose input x is normal(shift, 1), with their closed forms. Model 1 gives an event the
 * chance 0.9 and model 2 gives it 0.1. In every population the truth is their mixture with the
 * weight Phi(x) on model 1, so only the inputs shift.
 */
record Population(double shift) {
  static final Population TRAINING = new Population(0);
  static final String FIRST = "model1";
  static final String X = "x";

  /** Inputs so close together and so far out that a sum over them is as good as the integral. */
  private static final double[] GRID =
      IntStream.rangeClosed(-60, 80).mapToDouble(tenths -> tenths / 10.0).toArray();

  private static final double HIGH = 0.9;
  private static final double LOW = 0.1;
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  static double[] grid() {
    return GRID.clone();
  }

  /** The weight of model 1 at each input of the grid that gives the truth. */
  static double[] trueWeights() {
    return Arrays.stream(GRID).map(NORMAL::cumulativeProbability).toArray();
  }

  static double[] constant(double weight) {
    return Arrays.stream(GRID).map(x -> weight).toArray();
  }

  /** Inputs, and each model's log density of the outcome. */
  Table simulate(int rows, UniformRandomProvider random) {
    double[] x =
        ZigguratSampler.NormalizedGaussian.of(random).samples(rows).map(z -> z + shift).toArray();
    double[] first = new double[rows];
    double[] second = new double[rows];
    for (int i = 0; i < rows; i++) {
      boolean event = random.nextDouble() < chance(NORMAL.cumulativeProbability(x[i]));
      first[i] = Math.log(event ? HIGH : 1 - HIGH);
      second[i] = Math.log(event ? LOW : 1 - LOW);
    }
    return Table.builder().add(X, x).add("lpd_" + FIRST, first).add("lpd_model2", second).build();
  }

  /** The density of an input here, over its density in training. */
  double densityRatio(double x) {
    return Math.exp(shift * x - shift * shift / 2);
  }

  /** A constant does best when it gives the event its overall chance, so it is the mean of Phi. */
  double bestConstant() {
    return NORMAL.cumulativeProbability(shift / Math.sqrt(2));
  }

  /** The expected log density per row that weights on the grid give away against the truth. */
  double loss(double[] weights) {
    double[] shares =
        Stats.softmax(Arrays.stream(GRID).map(x -> NORMAL.logDensity(x - shift)).toArray());
    double[] truth = trueWeights();
    return IntStream.range(0, GRID.length)
        .mapToDouble(i -> shares[i] * divergence(chance(truth[i]), chance(weights[i])))
        .sum();
  }

  private static double chance(double weight) {
    return weight * HIGH + (1 - weight) * LOW;
  }

  private static double divergence(double truth, double forecast) {
    return truth * Math.log(truth / forecast)
        + (1 - truth) * Math.log((1 - truth) / (1 - forecast));
  }
}
