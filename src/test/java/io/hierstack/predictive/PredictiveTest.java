package io.hierstack.predictive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;

class PredictiveTest {
  private static final double[] LEVELS = {0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99};

  @Test
  void everyKindAgreesWithR() {
    Table r = Table.read(Path.of("testdata/predictions/distributions.csv"));
    List<String> quantities = List.of("lpd", "cdf", "mean", "sd", "q05", "q90", "crps");
    assertThat(r.rowCount()).isEqualTo(22);
    for (int row = 0; row < r.rowCount(); row++) {
      String kind = r.column("kind").texts()[row];
      Predictive p = named(kind);
      double y = r.column("y").numbers()[row];
      double[] ours = {
        p.logDensity(y), p.cdf(y), p.mean(), p.sd(), p.quantile(0.05), p.quantile(0.9), p.crps(y)
      };
      for (int i = 0; i < ours.length; i++) {
        double expected = r.column(quantities.get(i)).numbers()[row];
        double tolerance = quantities.get(i).equals("crps") ? 1e-5 : 1e-8;
        assertThat(ours[i])
            .as("%s of %s at %s", quantities.get(i), kind, y)
            .isCloseTo(expected, within(tolerance * Math.abs(expected) + 1e-12));
      }
    }
  }

  @Test
  void quantilesOfANormalGiveThatNormalAtAnyScale() {
    for (double scale : new double[] {1e-9, 1, 1e12}) {
      Predictive normal = Predictive.normal(3 * scale, 2 * scale);
      Predictive curve = Predictive.fromQuantiles(LEVELS, quantiles(normal), Support.REAL);
      for (double y : new double[] {-40 * scale, 0, 3.3 * scale, 9 * scale}) {
        assertThat(curve.logDensity(y)).isCloseTo(normal.logDensity(y), within(1e-8));
        assertThat(curve.crps(y)).isCloseTo(normal.crps(y), within(1e-6 * scale));
      }
      assertThat(curve.mean()).isCloseTo(3 * scale, within(1e-8 * scale));
      assertThat(curve.sd()).isCloseTo(2 * scale, within(1e-8 * scale));
    }
  }

  @Test
  void quantilesOfSkewedAndCountDistributionsComeClose() {
    Predictive skewed = named("log-normal");
    Predictive curve = Predictive.fromQuantiles(LEVELS, quantiles(skewed), Support.atLeast(0));
    for (double y : new double[] {0.6, 2, 9, 30}) {
      assertThat(curve.logDensity(y)).isCloseTo(skewed.logDensity(y), within(0.02));
    }
    assertThat(curve.mean()).isCloseTo(skewed.mean(), within(0.01));
    Predictive counts = Predictive.negativeBinomial(80, 30);
    curve = Predictive.fromQuantiles(LEVELS, quantiles(counts), Support.COUNTS);
    for (double y : new double[] {40, 80, 140}) {
      // Whole quantiles that are 7 apart fix the probability between them only to 1 part in 7.
      assertThat(curve.logDensity(y)).isCloseTo(counts.logDensity(y), within(1.0 / 7));
    }
  }

  @Test
  void tiedCrossingAndZeroQuantilesGiveAProperDistributionThroughThem() {
    Random random = new Random(1);
    for (int trial = 0; trial < 120; trial++) {
      int range = 1 + trial % 12;
      double[] values = random.ints(LEVELS.length, 0, range).mapToDouble(v -> v * v).toArray();
      Predictive counts = Predictive.fromQuantiles(LEVELS, values, Support.COUNTS);
      Predictive amounts = Predictive.fromQuantiles(LEVELS, values, Support.atLeast(0));
      Predictive reals = Predictive.fromQuantiles(LEVELS, values, Support.REAL);
      Arrays.sort(values);
      assertThat(quantiles(counts)).containsExactly(values);
      assertThat(quantiles(amounts)).containsExactly(values, within(0.05 * range * range));
      assertThat(quantiles(reals)).containsExactly(values, within(0.05 * range * range));
      assertThat(IntStream.rangeClosed(0, 50).mapToDouble(k -> probability(counts, k)).sum())
          .isCloseTo(counts.cdf(50), within(1e-9));
      for (Predictive p : List.of(counts, amounts, reals)) {
        assertThat(new double[] {p.logDensity(0), p.logDensity(1e4), p.crps(7), p.sd()})
            .matches(all -> Arrays.stream(all).allMatch(Double::isFinite));
      }
      double y = reals.quantile(0.005 + 0.99 * random.nextDouble());
      assertThat((reals.cdf(y + 1e-8) - reals.cdf(y - 1e-8)) / 2e-8 / probability(reals, y))
          .isCloseTo(1, within(1e-3));
    }
  }

  @Test
  void oneWildQuantileDoesNotRunAwayWithTheMean() {
    double[] values = {0, 0, 0, 0, 0, 0, 0, 0, 100};
    assertThat(Predictive.fromQuantiles(LEVELS, values, Support.COUNTS).mean()).isBetween(1.0, 5.0);
  }

  @Test
  void aMedianJustAboveTheBoundActsLikeOneAtIt() {
    for (double median : new double[] {0, 1e-12, 1e-6, 0.001, 0.01, 0.03}) {
      Predictive rain =
          Predictive.fromQuantiles(
              new double[] {0.1, 0.5, 0.9}, new double[] {0, median, 1.28}, Support.atLeast(0));
      assertThat(rain.mean()).as("mean at %s", median).isBetween(0.25, 0.5);
      assertThat(rain.sd()).as("sd at %s", median).isBetween(0.6, 0.8);
    }
  }

  @Test
  void aTWithWholeDegreesOfFreedomAgreesWithCommonsStatistics() {
    for (int df : new int[] {1, 2, 3, 4, 5, 8, 31, 64}) {
      for (double y : new double[] {-1e200, -300, -9, -2.5, -0.3, 0, 1, 7, 1e5}) {
        double expected = TDistribution.of(df).cumulativeProbability(y);
        assertThat(Predictive.studentT(0, 1, df).cdf(y))
            .isCloseTo(expected, within(1e-12 * expected));
      }
    }
  }

  @Test
  void quickMomentsAndQuantilesAgreeWithTheCdf() {
    Random random = new Random(3);
    for (int trial = 0; trial < 90; trial++) {
      double[] values = random.doubles(LEVELS.length).map(u -> 3 * u * u).toArray();
      Predictive shape =
          switch (trial % 5) {
            case 0 -> Predictive.normal(0, 1);
            case 1 -> Predictive.studentT(0, 1, 5 + trial % 2 / 2.0);
            case 2 -> Predictive.fromQuantiles(LEVELS, values, Support.atLeast(0));
            case 3 -> named("log-normal");
            default -> Predictive.fromQuantiles(LEVELS, values, Support.REAL);
          };
      double scale = Math.exp(4 * random.nextDouble());
      Support support = List.of(Support.REAL, Support.atLeast(0), Support.COUNTS).get(trial % 3);
      Predictive p = shape.rescaled(scale * random.nextGaussian(), scale).on(support);
      double median = p.quantile(0.5);
      Predictive.Moments slow =
          Predictive.around(
              median, Integrals.beyond(p, median, -1), Integrals.beyond(p, median, 1));
      assertThat(p.mean()).as("mean %s", trial).isCloseTo(slow.mean(), within(1e-3 * scale));
      assertThat(p.sd()).as("sd %s", trial).isCloseTo(slow.sd(), within(2e-3 * scale));
      Predictive mixed =
          Predictive.mixture(new double[] {0.6, 0.4}, List.of(p, named("t").on(support)));
      double level = random.nextDouble();
      double quantile = mixed.quantile(level);
      assertThat(level)
          .isBetween(mixed.cdf(quantile - 1e-9) - 1e-12, mixed.cdf(quantile + 1e-9) + 1e-12);
    }
  }

  @Test
  void drawsLoseLittleLogScoreAgainstTheirSource() {
    Random random = new Random(2);
    List<String> kinds =
        List.of("t", "log-normal", "censored", "negative-binomial", "count-mixture", "mixture");
    for (String kind : kinds) {
      Predictive source = named(kind);
      Support support =
          source.isDiscrete()
              ? Support.COUNTS
              : source.cdf(-1) > 0 ? Support.REAL : Support.atLeast(0);
      double[] draws = random.doubles(2000).map(source::quantile).toArray();
      Predictive estimate = Predictive.fromDraws(draws, support);
      double loss =
          IntStream.range(0, 500)
              .mapToDouble(i -> source.quantile((i + 0.5) / 500))
              .map(y -> source.logDensity(y) - estimate.logDensity(y))
              .average()
              .orElseThrow();
      assertThat(loss).as(kind).isBetween(-0.005, 0.02);
    }
  }

  @Test
  void aMixturesQuantileCanFallOnABound() {
    Predictive rain =
        Predictive.mixture(
            new double[] {0.5, 0.5},
            List.of(Predictive.normal(-1, 1).on(Support.atLeast(0)), named("log-normal")));
    assertThat(rain.quantile(0.4)).isZero();
    assertThat(rain.cdf(rain.quantile(0.45))).isCloseTo(0.45, within(1e-12));
  }

  @Test
  void densitiesAreNeverMixedWithProbabilities() {
    List<Predictive> parts = List.of(named("normal"), named("poisson"));
    assertThatThrownBy(() -> Predictive.mixture(new double[] {0.5, 0.5}, parts))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Support.COUNTS");
  }

  private static double probability(Predictive p, double y) {
    return Math.exp(p.logDensity(y));
  }

  private static double[] quantiles(Predictive p) {
    return Arrays.stream(LEVELS).map(p::quantile).toArray();
  }

  private static Predictive named(String kind) {
    return switch (kind) {
      case "normal" -> Predictive.normal(1, 2);
      case "t" -> Predictive.studentT(1, 2, 3.5);
      case "log-normal" -> Predictive.logNormal(1, 0.8);
      case "censored" -> named("normal").on(Support.atLeast(0));
      case "mixture" ->
          Predictive.mixture(
              new double[] {0.3, 0.7}, List.of(Predictive.normal(6, 0.2), named("t")));
      case "poisson" -> Predictive.poisson(3.2);
      case "negative-binomial" -> Predictive.negativeBinomial(3.2, 5);
      case "rounded" -> named("normal").on(Support.COUNTS);
      case "classes" -> Predictive.classes(0.2, 0.5, 0.3);
      case "count-mixture" ->
          Predictive.mixture(
              new double[] {0.4, 0.6},
              List.of(named("poisson"), Predictive.negativeBinomial(500, 200)));
      default -> throw new IllegalArgumentException(kind);
    };
  }
}
