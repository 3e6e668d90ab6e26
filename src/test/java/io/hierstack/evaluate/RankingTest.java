package io.hierstack.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.Blended;
import io.hierstack.Stacking;
import io.hierstack.cli.Cli;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.leaderboard.Loss;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.verdict.Answer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The leaderboard of a comparison. */
class RankingTest {
  @Test
  @Tag("slow")
  void aTestTableIsScoredByWhatBlendWouldGiveIt() {
    Table training = Scoring.of("y").score(biased(300, 1)).table();
    Table test =
        Scoring.recordedIn(training).orElseThrow().scoreNew(biased(100, 2), List.of("a", "b"));
    Stacking stacking =
        Stacking.of(training)
            .by("auto")
            .sampler(SamplerSettings.defaults().brief())
            .metric(Loss.MAE);
    Blended blended = stacking.fit().blend(test);
    double[] y = test.column("y").numbers();

    Comparison result = Compare.of(stacking).baselines().onTest(test);

    Leaderboard board = result.leaderboard().orElseThrow();
    assertThat(board.loss()).isEqualTo(Loss.MAE);
    assertThat(board.byRow("auto", Loss.MAE))
        .containsExactly(
            IntStream.range(0, 100)
                .mapToDouble(i -> Math.abs(blended.get(i).quantile(0.5) - y[i]))
                .toArray(),
            within(1e-5));
    assertThat(board.gain("auto", "auto, uncalibrated").answer()).isEqualTo(Answer.YES);
    assertThat(board.gain("the linear stack", "the simple average").answer()).isEqualTo(Answer.YES);
  }

  @Test
  void aBacktestAddsItsKeysBesideTheOldOnes(@TempDir Path folder) {
    Path table = folder.resolve("table.csv");
    biased(120, 1).with("day", IntStream.range(0, 120).asDoubleStream().toArray()).write(table);

    JsonNode json =
        Cli.run(
                "backtest",
                table,
                "--outcome",
                "y",
                "--time",
                "day",
                "--horizon",
                15,
                "--metric",
                "rmse",
                "--json")
            .json();

    assertThat(json.at("/blend_verdict/answer").asText()).isEqualTo("no");
    assertThat(json.at("/blend_verdict/reason").asText()).contains("RMSE", "the linear stack");
    assertThat(rmse(json.get("leaderboard"))).isCloseTo(rmse(json.get("methods")), within(1e-5));
  }

  private static double rmse(JsonNode methods) {
    return methods.findParents("name").stream()
        .filter(method -> method.get("name").asText().equals("complete-pooling"))
        .findFirst()
        .orElseThrow()
        .get("rmse")
        .asDouble();
  }

  /** Both models forecast two too low, which no weights can mend. */
  private static Table biased(int rows, long seed) {
    Random random = new Random(seed);
    double[] x = random.doubles(rows, -5, 5).toArray();
    double[] ones = Arrays.stream(x).map(value -> 1).toArray();
    Table.Builder table = Table.builder();
    for (String name : List.of("y", "mean_a", "mean_b")) {
      double shift = name.equals("y") ? 2 : 0;
      table.add(
          name,
          Arrays.stream(x).map(value -> value + shift + 0.7 * random.nextGaussian()).toArray());
    }
    return table.add("sd_a", ones).add("sd_b", ones).build();
  }
}
