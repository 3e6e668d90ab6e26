package io.hierstack.experiments.toy;

import io.hierstack.table.Table;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * The toy at one d below 1/2, with its closed forms. The data are uniform(-3, 1). Model 1 is (1 -
 * d) uniform(-4, 0) + d uniform(0, 2), and model 2 swaps the two shares.
 */
record Toy(double d) {
  static final String FIRST = "model1";

  /** P_1: the chance that y is negative, where model 1 wins. */
  static final double WINNING_SHARE = 0.75;

  static double[] simulate(int rows, UniformRandomProvider random) {
    return random.doubles(rows, -3, 1).toArray();
  }

  Table logDensities(double[] y) {
    return Table.builder().add("lpd_" + FIRST, lpd(y, 1 - d)).add("lpd_model2", lpd(y, d)).build();
  }

  /** The best mixture gives the negative half its true chance, if any weight can. */
  double stackingWeight() {
    return Math.min(1, (WINNING_SHARE - d) / (1 - 2 * d));
  }

  /** L, by which the winner of every row leads. */
  double separation() {
    return Math.log((1 - d) / d);
  }

  /** The expected gain of stacking over selection, per row. */
  double gain() {
    double negative = d + stackingWeight() * (1 - 2 * d);
    return WINNING_SHARE * Math.log(negative / (1 - d))
        + (1 - WINNING_SHARE) * Math.log((1 - negative) / d);
  }

  /** The expected pseudo-BMA weight of model 1 after this many rows. */
  double pseudoBmaWeight(int rows) {
    BinomialDistribution wins = BinomialDistribution.of(rows, WINNING_SHARE);
    double weight = 0;
    for (int won = 0; won <= rows; won++) {
      weight += wins.probability(won) / (1 + Math.exp((rows - 2 * won) * separation()));
    }
    return weight;
  }

  private static double[] lpd(double[] y, double negativeShare) {
    return Arrays.stream(y)
        .map(value -> Math.log(value < 0 ? negativeShare / 4 : (1 - negativeShare) / 2))
        .toArray();
  }
}
