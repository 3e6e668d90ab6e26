package io.hierstack.loo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hierstack.common.InputException;
import io.hierstack.draws.Roaches;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class PsisTest {
  private final Psis psis = new Psis(4, 250);

  @Test
  void matchesR() {
    assertMatchesR(psis::score);
  }

  @Test
  void likelihoodsMatchR() {
    assertMatchesR(
        logLik ->
            psis.scoreLikelihoods(Arrays.stream(logLik).map(v -> Math.exp(v - 7)).toArray(), 7));
  }

  @Test
  void theLogScalePathMatchesR() {
    assertMatchesR(logLik -> psis.score(logLik, psis.weigh(logLik, 1)));
  }

  @Test
  void aShiftMovesOnlyTheElpd() {
    double[] logLik = Roaches.DRAWS.column("log_lik.1");
    Loo.Point plain = psis.score(logLik);
    Loo.Point shifted = psis.score(Arrays.stream(logLik).map(v -> v - 1e5).toArray());
    assertThat(shifted.elpd()).isCloseTo(plain.elpd() - 1e5, within(1e-8));
    assertThat(shifted.paretoK()).isCloseTo(plain.paretoK(), within(1e-8));
    assertThat(shifted.mcse()).isCloseTo(plain.mcse(), within(1e-8));
  }

  /** If the log-likelihood is normal(m, s), leaving out a power c of it gives m + s²(1/2 - c). */
  @Test
  void powersAndTheirMonteCarloErrorFollowTheLogNormal() {
    Random random = new Random(1);
    for (double power : new double[] {0, 0.4, 1, 1.5}) {
      double[] elpd = new double[150];
      double[] mcse = new double[elpd.length];
      for (int i = 0; i < elpd.length; i++) {
        Loo.Point point = psis.score(normal(random, 1000, 0.4), power);
        elpd[i] = point.elpd();
        mcse[i] = point.mcse();
      }
      assertThat(Stats.mean(elpd)).isCloseTo(0.16 * (0.5 - power), within(0.005));
      assertThat(Stats.mean(mcse)).isCloseTo(Stats.sd(elpd), withinPercentage(20));
    }
  }

  @Test
  void aConstantIsExactWithAnyNumberOfDraws() {
    for (int draws : new int[] {2, 20, 1000}) {
      double[] logLik = new double[draws];
      Arrays.fill(logLik, -0.7);
      assertThat(new Psis(1, draws).score(logLik)).isEqualTo(new Loo.Point(-0.7, 0, 0, 1, 0));
    }
  }

  @Test
  void twentyDrawsGiveTheHarmonicMeanAndNoK() {
    double[] logLik = normal(new Random(2), 20, 1);
    Loo.Point point = new Psis(1, 20).score(logLik);
    double harmonic = Math.log(20) - Stats.logSumExp(Arrays.stream(logLik).map(v -> -v).toArray());
    assertThat(point.elpd()).isCloseTo(harmonic, within(1e-12));
    assertThat(point.paretoK()).isInfinite();
  }

  @Test
  void anyFiniteInputGivesAScoreWithinItsRangeAndNoNaN() {
    Random random = new Random(3);
    for (int trial = 0; trial < 800; trial++) {
      int chains = 1 + random.nextInt(3);
      int length = 1 + random.nextInt(120);
      double scale = Math.pow(10, random.nextInt(30) - 14);
      double[] logLik = normal(random, chains * length, scale);
      switch (trial % 4) {
        case 0 -> Arrays.setAll(logLik, s -> Math.rint(logLik[s] / scale) * scale);
        case 1 -> Arrays.sort(logLik);
        case 2 -> logLik[0] = -1e300;
        default -> {}
      }
      Loo.Point point = new Psis(chains, length).score(logLik, random.nextInt(4) / 2.0);
      double low = Arrays.stream(logLik).min().orElseThrow();
      double slack = 1e-12 * (1 + Math.abs(low) + scale);
      assertThat(point.elpd())
          .as("trial %d", trial)
          .isBetween(low - slack, Stats.max(logLik) + slack);
      assertThat(point.toString()).as("trial %d", trial).doesNotContain("NaN");
    }
  }

  @Test
  void refusesWhatIsNotALogLikelihood() {
    for (double bad :
        new double[] {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY}) {
      assertThatThrownBy(() -> new Psis(1, 3).score(new double[] {-1, bad, -2}))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("Draw 2");
    }
    assertThatThrownBy(() -> psis.score(new double[3])).hasMessageContaining("1,000 draws");
  }

  private static double[] normal(Random random, int count, double sd) {
    double[] values = new double[count];
    Arrays.setAll(values, s -> sd * random.nextGaussian());
    return values;
  }

  private static void assertMatchesR(Function<double[], Loo.Point> score) {
    Loo loo = Loo.of(Arrays.stream(Roaches.DRAWS.variable("log_lik")).map(score).toList(), 1000);
    assertThat(loo.pointwise()).containsExactly(Roaches.expected("elpd_loo"), within(1e-8));
    assertThat(loo.paretoK()).containsExactly(Roaches.expected("pareto_k"), within(1e-8));
    assertThat(loo.points().stream().mapToDouble(Loo.Point::pLoo).toArray())
        .containsExactly(Roaches.expected("p_loo"), within(1e-8));
    assertThat(loo.points().stream().mapToDouble(Loo.Point::rEff).toArray())
        .containsExactly(Roaches.expected("r_eff"), within(1e-8));
  }
}
