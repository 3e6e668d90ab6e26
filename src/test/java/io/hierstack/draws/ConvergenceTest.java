package io.hierstack.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class ConvergenceTest {
  private static final SamplerSettings SETTINGS = SamplerSettings.defaults();

  @Test
  void matchesPosterior() {
    assertMatches(Convergence::rhat, "rhat");
    assertMatches(Convergence::essBulk, "ess_bulk");
    assertMatches(Convergence::essTail, "ess_tail");
  }

  @Test
  void essOfAnAutoregressionIsNearItsTheory() {
    double[][] chains = autoregression(4, 5001, 0.6, 1);
    assertThat(Convergence.essBulk(chains)).isCloseTo(20_000 * 0.4 / 1.6, withinPercentage(12));
  }

  /** Chains apart never reach a negative pair, so every lag counts, the FFT's included. */
  @Test
  void slowChainsAgreeWithTheDefinition() {
    int half = 700;
    double[] draws = autoregression(1, 2 * half, 0.99, 2)[0];
    Arrays.setAll(draws, i -> draws[i] + (i < half ? 0 : 30));
    double[][] halves = {Arrays.copyOf(draws, half), Arrays.copyOfRange(draws, half, 2 * half)};
    double[] means = {Stats.mean(halves[0]), Stats.mean(halves[1])};
    double[] covariance = new double[half];
    for (int h = 0; h < 2; h++) {
      for (int lag = 0; lag < half; lag++) {
        for (int i = lag; i < half; i++) {
          covariance[lag] += (halves[h][i] - means[h]) * (halves[h][i - lag] - means[h]) / half / 2;
        }
      }
    }
    double pooled = covariance[0] + Stats.variance(means);
    double[] rho = new double[half];
    Arrays.setAll(
        rho, t -> t == 0 ? 1 : 1 - (covariance[0] * half / (half - 1) - covariance[t]) / pooled);
    double time = rho[half - 4] - 1;
    double pair = 2;
    for (int t = 0; t < half - 4; t += 2) {
      pair = Math.min(pair, rho[t] + rho[t + 1]);
      time += 2 * pair;
    }
    assertThat(new SplitChains(1, 2 * half).effectiveSize(draws))
        .isCloseTo(2 * half / time, within(1e-10));
  }

  @Test
  void foldingSeesChainsThatDifferOnlyInScale() {
    double[][] chains = autoregression(2, 500, 0, 3);
    Arrays.setAll(chains[1], i -> 4 * chains[1][i]);
    assertThat(Convergence.rhat(chains)).isGreaterThan(1.1);
  }

  @Test
  void healthyRunsGetNoWarningEvenWithAConstantColumn() {
    double[][] x = autoregression(2, 2000, 0, 4);
    double[] constant = new double[2000];
    Draws draws =
        Draws.of(List.of("c", "x"), new double[][][] {{constant, x[0]}, {constant, x[1]}});
    Diagnostics diagnostics = Diagnostics.of(draws, draws.names(), SETTINGS);
    assertThat(diagnostics.warnings()).isEmpty();
    assertThat(diagnostics.maxRhat()).isEqualTo(Convergence.rhat(x));
    assertThat(diagnostics.toMap()).containsEntry("min_ess_bulk", Convergence.essBulk(x));
  }

  @Test
  void warningsNameTheFlagToChange() {
    double[] divergent = new double[100];
    double[] depth = new double[100];
    divergent[3] = 1;
    Arrays.fill(depth, 0, 7, 10);
    double[] drift = new double[100];
    Arrays.setAll(drift, i -> i);
    Draws draws =
        Draws.of(
            List.of("divergent__", "treedepth__", "mu"),
            new double[][][] {{divergent, depth, drift}});
    Diagnostics diagnostics = Diagnostics.of(draws, List.of("mu"), SETTINGS);
    assertThat(diagnostics.divergences()).isOne();
    assertThat(diagnostics.treeDepthHits()).isEqualTo(7);
    assertThat(String.join("\n", diagnostics.warnings()))
        .contains("--adapt-delta 0.95", "--max-depth", "for mu", "--warmup 2000", "Raise --draws");
  }

  @Test
  void stuckChainsAndTinyRunsAreReported() {
    double[] ones = new double[10];
    Arrays.fill(ones, 1);
    Draws stuck = Draws.of(List.of("x"), new double[][][] {{new double[10]}, {ones}});
    assertThat(Diagnostics.of(stuck, stuck.names(), SETTINGS).warnings().get(0))
        .contains("R-hat is infinite");
    Draws tiny = Draws.of(List.of("x"), new double[][][] {{{0.3}}});
    assertThat(Diagnostics.of(tiny, tiny.names(), SETTINGS).warnings())
        .singleElement()
        .asString()
        .contains("cannot be judged");
  }

  private static void assertMatches(ToDoubleFunction<double[][]> measure, String column) {
    double[] actual =
        Roaches.DRAWS.names().stream().map(Roaches.DRAWS::byChain).mapToDouble(measure).toArray();
    assertThat(actual).containsExactly(Roaches.expected(column), within(1e-8));
  }

  private static double[][] autoregression(int chains, int length, double correlation, long seed) {
    Random random = new Random(seed);
    double[][] draws = new double[chains][length];
    for (double[] chain : draws) {
      for (int i = 0; i < length; i++) {
        chain[i] = (i == 0 ? 0 : correlation * chain[i - 1]) + random.nextGaussian();
      }
    }
    return draws;
  }
}
