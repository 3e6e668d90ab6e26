package io.hierstack.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Stacking;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Seeds;
import io.hierstack.predictive.Family;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class MetricsTest {
  @Test
  void scoresNumbersByTheirClosedForms() {
    Table table =
        constant(4, Map.of("mean_a", 0.5, "sd_a", 1.0, "mean_b", 9.0, "sd_b", 1.0))
            .with("y", new double[] {0.5, 0.5, 0.5, 2.5});
    Map<Metric, Double> a = compare(table).crossValidate(2).score("a").metrics();
    // A standard normal's CRPS at z is z (2 Phi(z) - 1) + 2 phi(z) - 1 / sqrt(pi).
    assertThat(a.get(Metric.CRPS)).isCloseTo((3 * 0.2336950 + 1.4527918) / 4, within(1e-6));
    assertThat(a)
        .containsEntry(Metric.COVERAGE_90, 0.75)
        .containsEntry(Metric.RMSE, 1.0)
        .hasSize(3);
  }

  @Test
  void scoresQuantilesAtTheirOwnLevels() {
    Table table =
        constant(2, Map.of("q10_a", 1.0, "q50_a", 2.0, "q90_a", 4.0, "mean_b", 2.0, "sd_b", 3.0))
            .with("y", new double[] {5.5, 5.5});
    // Bracher et al. (2021): (|y - median| / 2 + alpha / 2 * interval score) / 1.5, with alpha 0.2.
    assertThat(compare(table).crossValidate(2).score("a").metrics().get(Metric.WIS))
        .isCloseTo((3.5 / 2 + 0.1 * (3 + 10 * 1.5)) / 1.5, within(1e-9));
  }

  @Test
  void scoresClassesAlikeFromProbabilitiesAndFromTheirLogs() {
    Table table = constant(4, Map.of("p_a", 0.8, "p_b", 0.5)).with("y", new double[] {1, 1, 1, 0});
    Table logs = Scoring.of("y").score(table).table().select(List.of("y", "lpd_a", "lpd_b"));
    for (Compare compare : List.of(compare(table), Compare.of(Stacking.of(logs)).outcome("y"))) {
      Comparison result = compare.crossValidate(2);
      assertThat(result.score("a").metrics().get(Metric.BRIER))
          .isCloseTo((3 * 0.04 + 0.64) / 4, within(1e-9));
      assertThat(result.score("a").metrics()).containsEntry(Metric.ACCURACY, 0.75);
      Calibration.Bin bin = result.score("a").calibration().orElseThrow().bins().get(0);
      assertThat(new double[] {bin.predicted(), bin.observed()})
          .containsExactly(new double[] {0.8, 0.75}, within(1e-9));
    }
  }

  @Test
  void sumsTheBrierScoreOverThreeClassesAndSplitsTies() {
    Map<String, Double> chances =
        Map.of("p_a_x", 0.5, "p_a_y", 0.3, "p_a_z", 0.2, "p_b_x", 0.2, "p_b_y", 0.4, "p_b_z", 0.4);
    Table table = constant(4, chances).with("y", new String[] {"x", "x", "y", "z"});
    Comparison result = compare(table).crossValidate(2);
    assertThat(result.score("a").metrics().get(Metric.BRIER))
        .isCloseTo((2 * 0.38 + 0.78 + 0.98) / 4, within(1e-9));
    assertThat(result.score("a").metrics()).containsEntry(Metric.ACCURACY, 0.5);
    assertThat(result.score("b").metrics()).containsEntry(Metric.ACCURACY, 0.25);
  }

  @Test
  void scoresDrawsAsTheDistributionThatTheyComeFrom() {
    Table table =
        constant(4, Map.of("mean_b", 9.0, "sd_b", 1.0))
            .with("y", new double[] {0.5, 1.5, 2.5, 5.5});
    // Each row has its own centre, so a fold that took another row's draws would show.
    double[][] draws = new double[4000][];
    for (int s = 0; s < draws.length; s++) {
      double z = Predictive.normal(0, 1).quantile((s + 0.5) / draws.length);
      draws[s] = new double[] {0.5 + z, 1.5 + z, 2.5 + z, 3.5 + z};
    }
    Predictions scored =
        Scoring.of("y").score(table, List.of(), Map.of("a", VariableDraws.of(draws, 1)));
    Compare compare = Compare.of(Stacking.of(scored.table())).baselines().predictions(scored);
    Map<Metric, Double> a = compare.crossValidate(2).score("a").metrics();
    assertThat(a.get(Metric.CRPS)).isCloseTo((3 * 0.2336950 + 1.4527918) / 4, within(0.005));
    assertThat(a.get(Metric.RMSE)).isCloseTo(1, within(0.005));
    assertThat(a).containsEntry(Metric.COVERAGE_90, 0.75);
  }

  @Test
  void theTrueModelOfCountsHasAFlatPitAndANarrowOneDoesNot() {
    int rows = 500;
    Predictive truth = Predictive.negativeBinomial(3, 3);
    Table table =
        constant(
                rows,
                Map.of("mean_right", 3.0, "sd_right", 3.0, "mean_narrow", 3.0, "sd_narrow", 1.8))
            .with(
                "y",
                IntStream.range(0, rows)
                    .mapToDouble(i -> truth.quantile((i + 0.5) / rows))
                    .toArray());
    Table scored = Scoring.of("y").family(Family.NEGATIVE_BINOMIAL).score(table).table();
    Comparison result = Compare.of(Stacking.of(scored)).baselines().crossValidate(2);
    assertThat(result.score("right").calibration().orElseThrow().bins())
        .hasSize(10)
        .allMatch(bin -> Math.abs(bin.observed() - 0.1) < 0.005);
    assertThat(result.score("narrow").calibration().orElseThrow().bins().get(0).observed())
        .isGreaterThan(0.2);
  }

  @Test
  void aLaterOutcomeCannotChangeTheSpreadOfAnEarlierPointForecast() {
    UniformRandomProvider random = Seeds.stream(1);
    double[] y = random.doubles(60).toArray();
    Table table =
        constant(60, Map.of("mean_a", 0.3, "mean_b", 0.7))
            .with("day", IntStream.range(0, 60).asDoubleStream().toArray());
    Comparison before = firstPeriod(table.with("y", y));
    Arrays.fill(y, 40, 60, 100.5);
    Comparison after = firstPeriod(table.with("y", y));
    for (Score score : before.scores()) {
      assertThat(after.score(score.name()).pointwise()).isEqualTo(score.pointwise());
      assertThat(after.score(score.name()).metrics()).isEqualTo(score.metrics()).isNotEmpty();
    }
  }

  private static Comparison firstPeriod(Table table) {
    return compare(table).backtest(Backtest.every(20, "day")).periods().get(0).comparison();
  }

  private static Compare compare(Table predictions) {
    return Compare.of(Stacking.of(Scoring.of("y").score(predictions).table())).baselines();
  }

  private static Table constant(int rows, Map<String, Double> columns) {
    Table.Builder table = Table.builder();
    new TreeMap<>(columns)
        .forEach(
            (name, value) ->
                table.add(name, IntStream.range(0, rows).mapToDouble(i -> value).toArray()));
    return table.build();
  }
}
