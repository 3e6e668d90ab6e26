package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.cli.Cli;
import io.hierstack.evaluate.Backtest;
import io.hierstack.evaluate.Compare;
import io.hierstack.evaluate.Comparison;
import io.hierstack.experiments.Samplers;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ElectionStudyTest {
  @TempDir Path out;

  @Test
  void saysWhereToGetThePolls() {
    Cli.run("reproduce", "election", "--out", out)
        .assertRefused("hierarchical-stacking-code", "--data", "--quick");
  }

  @Test
  @Tag("slow")
  void aQuickRunWritesItsResultsAndResumesToTheSameOnes() throws IOException {
    JsonNode first = quickRun().json();

    assertThat(first.get("claims")).hasSize(22);
    assertThat(Jsoup.parse(out.resolve("results/report.html")).select("figure")).hasSize(7);
    assertWeightsSumToOne(Table.read(out.resolve("results/weights.csv")));

    assertBaselinesMatchTheLibrarysBacktest(Table.read(out.resolve("results/methods.csv")));

    try (Stream<Path> files = Files.walk(out.resolve("checkpoints"))) {
      Files.delete(files.filter(f -> f.endsWith("Weeks-60-day-window-1.json")).findAny().get());
    }
    Cli resumed = quickRun();

    assertThat(resumed.err()).contains("60-day window: 4 of 5 saved");
    assertThat(resumed.json()).isEqualTo(first);
  }

  private Cli quickRun() {
    return Cli.run("reproduce", "election", "--quick", "--out", out, "--force", "--json");
  }

  /** The 60-day window spans the whole simulated campaign, so the library needs none. */
  private static void assertBaselinesMatchTheLibrarysBacktest(Table methods) {
    Election election = SimulatedElection.of(1);
    List<LocalDate> dates = election.forecastDates();
    int[] rows = election.statePollsWhere(poll -> poll.start().isAfter(dates.get(0)));
    List<Poll> polls = Arrays.stream(rows).mapToObj(election.polls()::get).toList();
    List<double[]> lpd =
        Stream.of(PollModel.values())
            .map(model -> HeldOutDensities.ofModel(election, model))
            .toList();
    Table table =
        new HeldOutDensities(election, lpd)
            .table(rows)
            .with("start", polls.stream().mapToDouble(p -> p.start().toEpochDay()).toArray())
            .with("end", polls.stream().mapToDouble(p -> p.end().toEpochDay()).toArray());

    Comparison expected =
        Compare.of(Stacking.of(table).sampler(Samplers.two(150, 150).withChains(1)))
            .formula("cells(state)")
            .baselines(Method.NO_POOLING, Method.SELECTION)
            .backtest(
                Backtest.every(7, "start")
                    .start((double) dates.get(2).toEpochDay() + 1)
                    .knownAt("end"))
            .overall();

    List<String> names = List.of(methods.column("method").levels());
    int offset = List.of(methods.column("window").levels()).indexOf("60");
    for (String method : List.of("complete_pooling", "no_pooling", "selection")) {
      assertThat(methods.column("mean_lpd").numbers()[offset + names.indexOf(method)])
          .isCloseTo(
              Stats.mean(expected.score(method.replace('_', '-')).pointwise()), within(1e-6));
    }
  }

  private static void assertWeightsSumToOne(Table weights) {
    double[] sums = new double[weights.rowCount()];
    for (String model : PollModel.keys()) {
      double[] column = weights.column("w_" + model).numbers();
      for (int row = 0; row < sums.length; row++) {
        sums[row] += column[row];
      }
    }
    assertThat(sums).hasSize(2 * 5 * PollMethod.values().length * 6);
    for (double sum : sums) {
      assertThat(sum).isCloseTo(1, within(1e-9));
    }
  }
}
