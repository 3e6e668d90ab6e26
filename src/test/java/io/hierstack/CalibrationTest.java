package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The whole JVM engine against posteriors that are known without it. */
class CalibrationTest {
  private static final List<String> PARAMETERS =
      List.of("mu.1", "sigma_1.1", "coef_1.1.1", "sigma_2.1", "coef_2.1.1");
  private static final int SIMULATIONS = 1000;
  private static final int BINS = 10;
  private static final int THINNING = 10;

  /** Simulation-based calibration (Talts et al. 2018): the truth's rank among draws is uniform. */
  @Test
  @Tag("slow")
  void ranksOfTheTruthAreUniform() {
    List<int[]> ranks = Parallel.map(SIMULATIONS, CalibrationTest::ranks);
    double critical = ChiSquaredDistribution.of(BINS - 1).inverseSurvivalProbability(0.001);
    for (int p = 0; p < PARAMETERS.size(); p++) {
      double[] counts = new double[BINS];
      for (int[] rank : ranks) {
        counts[rank[p] / 2]++;
      }
      double chiSquared = (BINS - 1) * Stats.variance(counts) / Stats.mean(counts);
      assertThat(chiSquared).as(PARAMETERS.get(p)).isLessThan(critical);
    }
  }

  /** Under a flat prior on the logit, wins and losses give a beta posterior, and an exact LOO. */
  @Test
  void constantWeightsHaveTheBetaPosterior() {
    Table inputs = Simulated.table(40, 0, 1);
    Table table = Simulated.withWinners(inputs, i -> i < 28 ? 99 : -99, new Random(1));
    StackingFit fit =
        Stacking.of(table)
            .by("intercept(scale=1000)")
            .engine(Engine.JVM)
            .sampler(SamplerSettings.defaults().withDraws(10_000))
            .fit();
    BetaDistribution beta = BetaDistribution.of(28, 12);
    Weights weights = fit.trainingWeights();
    assertThat(weights.mean("one")[0]).isCloseTo(beta.getMean(), within(0.003));
    assertThat(weights.quantile("one", 0.05)[0])
        .isCloseTo(beta.inverseCumulativeProbability(0.05), within(0.006));
    assertThat(fit.loo().elpd())
        .isCloseTo(28 * Math.log(27 / 39.0) + 12 * Math.log(11 / 39.0) - 40, within(0.06));
  }

  private static int[] ranks(int simulation) {
    Random random = new Random(Seeds.stream(0, simulation).nextLong());
    double mu = random.nextGaussian();
    double cellSigma = Math.abs(random.nextGaussian());
    double slopeSigma = Math.abs(random.nextGaussian());
    double[] effects = Simulated.column(3, j -> cellSigma * random.nextGaussian());
    double slope = slopeSigma * random.nextGaussian();
    double[] x = Simulated.column(45, i -> i - 22);
    Table inputs =
        Table.builder().add("cell", Simulated.column(45, i -> i % 3)).add("x", x).build();
    Table table =
        Simulated.withWinners(
            inputs, i -> mu + effects[i % 3] + slope * x[i] / Stats.sd(x), random);

    SamplerSettings settings =
        SamplerSettings.defaults().withChains(1).withWarmup(150).withDraws(19 * THINNING);
    Draws draws =
        Stacking.of(table)
            .by("cells(cell) + linear(x)")
            .engine(Engine.JVM)
            .sampler(settings.withSeed(simulation))
            .fit()
            .draws();
    double[] truth = {mu, cellSigma, effects[0], slopeSigma, slope};
    return IntStream.range(0, truth.length)
        .map(p -> rank(truth[p], draws.column(PARAMETERS.get(p))))
        .toArray();
  }

  private static int rank(double truth, double[] draws) {
    return (int) IntStream.range(0, 19).filter(s -> draws[s * THINNING] < truth).count();
  }
}
