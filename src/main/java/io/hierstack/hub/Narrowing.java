package io.hierstack.hub;

import io.hierstack.predictive.Predictive;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Takes out the excess width of a mixture. Mixing calibrated forecasts gives one that is too wide
 * (Gneiting and Ranjan, 2013), as shows in calm weeks. It widens only a little: large errors come
 * from a surge, and they become known only when it is ending.
 *
 * @param factor multiplies the normal score of every quantile's level; 1 changes nothing
 */
record Narrowing(double factor) {
  static final Narrowing NONE = new Narrowing(1);

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final double EXPECTED_SURPRISE = Math.sqrt(2 / Math.PI);
  private static final double WIDEST = 1.1;

  /** Beyond the 1% and 99% quantiles, a forecast's tails are our own guess. */
  private static final double MOST_SURPRISE = 2.5;

  /** Learns the factor from the mixtures that today's fit would have given the earlier tasks. */
  static Narrowing of(
      Round round, List<Round.PastTask> known, List<ToDoubleFunction<String>> weights) {
    double count = Round.PRIOR_ROUNDS * round.tasks.size();
    double total = count;
    for (int i = 0; i < known.size(); i++) {
      Round.PastTask earlier = known.get(i);
      Predictive mixture = earlier.task().mixture(weights.get(i), round.support);
      total += earlier.weight() * surprise(mixture, earlier.outcome(), round) / EXPECTED_SURPRISE;
      count += earlier.weight();
    }
    return new Narrowing(Math.min(WIDEST, total / count));
  }

  /** The level of the mixture that stands for this level of the ensemble. */
  double level(double nominal) {
    return factor == 1
        ? nominal
        : NORMAL.cumulativeProbability(factor * NORMAL.inverseCumulativeProbability(nominal));
  }

  /** The size of the outcome's normal score, averaged over any jump of the CDF there. */
  private static double surprise(Predictive forecast, double outcome, Round round) {
    double upTo = forecast.cdf(outcome);
    double below =
        outcome <= round.support.lower()
            ? 0
            : forecast.isDiscrete() ? forecast.cdf(outcome - 1) : upTo;
    return Math.min(
        MOST_SURPRISE,
        upTo - below > 1e-9
            ? (integral(upTo) - integral(below)) / (upTo - below)
            : Math.abs(NORMAL.inverseCumulativeProbability(upTo)));
  }

  /** Of the normal score's size, from the median to this level. */
  private static double integral(double level) {
    double score = NORMAL.inverseCumulativeProbability(level);
    return Math.signum(score) * (NORMAL.density(0) - NORMAL.density(score));
  }
}
