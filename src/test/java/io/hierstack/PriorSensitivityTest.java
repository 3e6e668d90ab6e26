package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.testing.Simulated;
import io.hierstack.verdict.PriorSensitivity;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PriorSensitivityTest {
  private static final SamplerSettings LONG =
      SamplerSettings.defaults().withChains(2).withWarmup(200).withDraws(4000);

  /** The first model alone explains {@code wins} rows, and the second all the others. */
  private static Stacking contest(int wins, int rows) {
    double never = Double.NEGATIVE_INFINITY;
    double[][] lpd =
        IntStream.range(0, rows)
            .mapToObj(row -> row < wins ? new double[] {-1, never} : new double[] {never, -1})
            .toArray(double[][]::new);
    return Stacking.of(List.of("a", "b"), lpd).engine(Engine.JVM).sampler(LONG);
  }

  /**
   * The mean and sd of the first weight under a powered normal prior on its logit, by quadrature.
   */
  private static double[] moments(int wins, int rows, double power) {
    double[] sums = new double[3];
    for (double logit = -12; logit < 12; logit += 0.001) {
      double w = 1 / (1 + Math.exp(-logit));
      double density =
          Math.pow(w, wins) * Math.pow(1 - w, rows - wins) * Math.exp(-power * logit * logit / 2);
      sums[0] += density;
      sums[1] += density * w;
      sums[2] += density * w * w;
    }
    double mean = sums[1] / sums[0];
    return new double[] {mean, Math.sqrt(sums[2] / sums[0] - mean * mean)};
  }

  @Test
  void theShiftMatchesQuadrature() {
    double exact =
        (moments(0, 6, 1 / 1.01)[0] - moments(0, 6, 1.01)[0]) / (2 * Math.log(1.01)) * Math.log(2);
    PriorSensitivity found = contest(0, 6).fit().priorSensitivity().orElseThrow();
    assertThat(found.shift()).isCloseTo(Math.abs(exact), withinPercentage(10));
    assertThat(found.shiftInSds())
        .isCloseTo(Math.abs(exact) / moments(0, 6, 1)[1], withinPercentage(10));
    assertThat(found.restsOnPrior()).isTrue();
  }

  @Test
  void aPriorThatMovesNoMeanIsSeenInTheSpread() {
    double exact = -Math.log(moments(1, 2, 1.01)[1] / moments(1, 2, 1 / 1.01)[1]) / Math.log(1.01);
    assertThat(contest(1, 2).fit().priorSensitivity().orElseThrow().priorShare())
        .isCloseTo(exact, within(0.07));
    assertThat(
            contest(1, 2)
                .by("intercept(scale=0.3)")
                .fit()
                .priorSensitivity()
                .orElseThrow()
                .restsOnPrior())
        .isTrue();
  }

  @Test
  void manyRowsOutweighThePrior() {
    StackingFit fit = contest(120, 400).sampler(LONG.withDraws(500)).fit();
    assertThat(fit.priorSensitivity().orElseThrow().restsOnPrior()).isFalse();
    assertThat(fit.summary()).containsKey("prior_sensitivity");
  }

  @Test
  void everyTermHasItsPrior() {
    StackingFit fit =
        Stacking.of(Simulated.table(40, 2, 1))
            .by(String.join(" + ", Simulated.EVERY_TERM))
            .engine(Engine.JVM)
            .sampler(LONG.withWarmup(20).withDraws(20).withMaxDepth(4))
            .fit();
    assertThat(fit.priorSensitivity().orElseThrow().shift()).isBetween(0.0, 1.0);
  }
}
