package io.hierstack.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.Blended;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.cli.Cli;
import io.hierstack.evaluate.Compare;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.leaderboard.Loss;
import io.hierstack.leaderboard.Standing;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits, compares and blends simulated panels. */
@Tag("slow")
class PanelFitTest {
  private static final Table PANEL = PanelRates.panel(1, 24, 3, 1);
  private static final Table PAST = PanelRates.last(PANEL, 3, false);
  private static final Table NEXT = PanelRates.last(PANEL, 3, true);

  @TempDir Path folder;

  @Test
  void theLeaderboardHoldsWhatAFitAtEachOriginWouldHaveForecast() {
    StackingFit fit = PanelRates.stacking(PANEL).calibrate(false).fit();
    Leaderboard board = fit.leaderboard().orElseThrow();
    Blended backtest = PanelRates.stacking(PAST).calibrate(false).fit().blend(NEXT);

    int[] last = IntStream.range(0, PANEL.rowCount()).filter(row -> row % 12 >= 8).toArray();
    for (int i = 0; i < last.length; i++) {
      assertThat(board.forecast(Leaderboard.BLEND, last[i]).mean())
          .isCloseTo(backtest.get(i).mean(), within(0.02 * backtest.get(i).sd()));
    }
    assertThat(board.rows()).hasSize(24 * 8);
    assertThat(board.standings()).map(Standing::name).contains("the median");
    assertThat(fit.blendVerdict().orElseThrow().toString())
        .contains("the last 2 origins of 24 series");
  }

  @Test
  void laterOutcomesChangeNoEarlierCalibratedForecast() {
    double[] y = PANEL.column("y").numbers();
    Arrays.setAll(y, row -> 1.1 * y[row]);
    Leaderboard before = PanelRates.stacking(PANEL.with("y", y)).fit().leaderboard().orElseThrow();
    Arrays.setAll(y, row -> row % 12 >= 4 ? 1.02 * y[row] : y[row]);
    Leaderboard after = PanelRates.stacking(PANEL.with("y", y)).fit().leaderboard().orElseThrow();

    assertThat(after.blends()).contains(Leaderboard.MIXTURE);
    assertThat(IntStream.of(before.rows()).filter(row -> row % 12 < 8))
        .hasSize(24 * 4)
        .allMatch(
            row ->
                before.forecast(Leaderboard.BLEND, row).quantile(0.9)
                    == after.forecast(Leaderboard.BLEND, row).quantile(0.9));
  }

  @Test
  void theUnitsOfASeriesDoNotMatter() {
    Blended plain = PanelRates.stacking(PAST).fit().blend(NEXT);
    Blended scaled =
        PanelRates.stacking(withHalfEnlarged(PAST)).fit().blend(withHalfEnlarged(NEXT));

    for (int row = 0; row < plain.size(); row++) {
      assertThat(scaled.get(row).quantile(0.9) / (row < plain.size() / 2 ? 1024 : 1))
          .isCloseTo(plain.get(row).quantile(0.9), within(0.05 * plain.get(row).sd()));
    }
  }

  @Test
  void aSavedFitCorrectsATrendThatOnlyTheWholeForecastShows() {
    // Every model follows a trend that the series lacks, and they all agree at each horizon.
    Table panel = PanelRates.panel(1, 60, 3, 0);
    double[] sd = panel.column("sd_a").numbers();
    double[] slopes = new Random(1).doubles(sd.length / 4, -1, 1).toArray();
    for (String model : PanelRates.MODELS) {
      double[] means = panel.column("mean_" + model).numbers();
      Arrays.setAll(means, row -> means[row] + slopes[row / 4] * (row % 4 + 1) * sd[row]);
      panel = panel.with("mean_" + model, means);
    }
    StackingFit fit = PanelRates.stacking(PanelRates.last(panel, 3, false)).fit();
    fit.save(folder.resolve("fit"), false);
    Table next = PanelRates.last(panel, 3, true);
    int[] backwards = IntStream.range(0, 240).map(row -> 239 - row).toArray();

    Blended blended = fit.blend(next);
    Blended reopened = StackingFit.load(folder.resolve("fit")).blend(next.rows(backwards));

    for (int row : backwards) {
      assertThat(reopened.get(239 - row).mean())
          .isCloseTo(blended.get(row).mean(), within(1e-4 * blended.get(row).sd()));
    }
    assertThat(fit.leaderboard().orElseThrow().gain(Leaderboard.BLEND, "the linear stack").answer())
        .isEqualTo(Answer.YES);
  }

  @Test
  void flagsNameAPanelWhoseNewRowsKeepTheirKeysAndOrder() {
    Path past = folder.resolve("past.csv");
    Path next = folder.resolve("next.csv");
    // Some series start late, and some rows are lost.
    renamed(PAST)
        .rows(IntStream.range(0, 24 * 8).filter(row -> row % 11 != 0 && row % 40 >= 4).toArray())
        .write(past);
    Table rows =
        renamed(NEXT)
            .rows(new int[] {6, 1, 4, 0, 7})
            .with("store", new String[] {"new", "s0", "new", "s0", "new"});
    rows.select(
            rows.columnNames().stream()
                .filter(name -> !List.of("made", "y").contains(name))
                .toList())
        .write(next);

    Cli fit =
        Cli.run(
            "fit",
            past,
            "--outcome",
            "y",
            "--by",
            "auto",
            "--series",
            "store",
            "--origin",
            "made",
            "--target-date",
            "month",
            "--metric",
            "mase",
            "--draws",
            200,
            "--json",
            "--out",
            folder.resolve("fit"));
    JsonNode blend = Cli.run("blend", folder.resolve("fit"), next, "--json").json().get("columns");

    assertThat(fit.err()).contains("24 series in 'store', 2 origins in 'made'");
    assertThat(fit.json().at("/blend_verdict/reason").asText()).contains("MASE", "the last origin");
    assertThat(blend.get("store"))
        .map(JsonNode::asText)
        .containsExactly(rows.column("store").texts());
    assertThat(blend.get("month"))
        .map(JsonNode::asText)
        .containsExactly(rows.column("month").texts());
  }

  @Test
  void seriesThatAreMostlyOrAlwaysZeroGetFiniteLossesAndNoNegativeForecast() {
    Random random = new Random(1);
    double[] rate =
        IntStream.range(0, PANEL.rowCount()).mapToDouble(row -> 0.1 * (row / 12)).toArray();
    Table zeros =
        PANEL
            .select(List.of("unique_id", "ds", "cutoff"))
            .with(
                "y",
                Arrays.stream(rate)
                    .map(mean -> Predictive.poisson(mean + 1e-9).quantile(random.nextDouble()))
                    .toArray())
            .with("mean_a", rate)
            .with("mean_b", new double[rate.length]);

    StackingFit fit = PanelRates.stacking(zeros).fit();

    assertThat(fit.leaderboard().orElseThrow().standings())
        .allMatch(standing -> standing.get(Loss.MASE).value() < 3);
    assertThat(fit.blend(zeros))
        .allMatch(forecast -> forecast.quantile(0.05) >= 0 && forecast.quantile(0.95) < 20);
  }

  @Test
  void compareStepsThroughTheOriginsAsAFitDoes() {
    Stacking stacking = PanelRates.stacking(PANEL).calibrate(false);
    Leaderboard ofFit = stacking.fit().leaderboard().orElseThrow();

    Leaderboard compared =
        Compare.of(stacking).baselines().crossValidate().leaderboard().orElseThrow();

    assertThat(compared.rows()).isEqualTo(ofFit.rows());
    assertThat(compared.gain("auto", "the median").percent())
        .isCloseTo(ofFit.gain(Leaderboard.BLEND, "the median").percent(), within(1.0));
  }

  private static Table withHalfEnlarged(Table table) {
    Table changed = table;
    for (String name : table.columnNames().subList(3, table.columnNames().size())) {
      double[] values = table.column(name).numbers();
      Arrays.setAll(values, row -> values[row] * (row < values.length / 2 ? 1024 : 1));
      changed = changed.with(name, values);
    }
    return changed;
  }

  private static Table renamed(Table table) {
    Map<String, String> names = Map.of("unique_id", "store", "cutoff", "made", "ds", "month");
    Table.Builder renamed = Table.builder();
    table
        .columnNames()
        .forEach(name -> renamed.add(names.getOrDefault(name, name), table.column(name).texts()));
    return renamed.build();
  }
}
