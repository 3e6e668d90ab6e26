package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.evaluate.Regimes;
import io.hierstack.internal.io.Json;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code compare} and {@code backtest}. */
class CompareCommandTest {
  @TempDir Path folder;
  private Path table;

  @BeforeEach
  void writeTable() {
    Table rows = Regimes.table(120, 1);
    String[] dates =
        Arrays.stream(rows.column("day").numbers())
            .mapToObj(day -> LocalDate.of(2016, 2, 1).plusDays((long) day).toString())
            .toArray(String[]::new);
    table = folder.resolve("table.csv");
    rows.with("date", dates).write(table);
  }

  @Test
  @Tag("slow")
  void reproducesTheWellsTestElpds() throws IOException {
    JsonNode expected = Json.read(Files.readString(Path.of("testdata/wells/expected.json")));
    JsonNode result =
        Cli.run(
                "compare",
                "testdata/wells/train.csv",
                "--test",
                "testdata/wells/test.csv",
                "--by",
                "paper=cells(edu:assoc) + relu(dist100, log_arsenic)",
                "--baselines",
                "selection",
                "--json")
            .json();
    assertThat(elpd(result, "paper"))
        .isCloseTo(expected.get("hierarchical_test_elpd").asDouble(), within(0.5));
    assertThat(elpd(result, "complete-pooling"))
        .isCloseTo(expected.get("complete_pooling_test_elpd").asDouble(), within(1e-4));
    assertThat(elpd(result, "selection"))
        .isCloseTo(expected.get("selection_test_elpd").asDouble(), within(1e-4));
  }

  @Test
  void comparesFormulasAndWritesATableThatStacks() {
    Path stacks = folder.resolve("stacks.csv");
    Cli run =
        brief(
                "compare",
                "--by",
                "side=cells(side, scale=2)",
                "cells(site, scale=2)",
                "--folds",
                2,
                "--outcome",
                "y",
                "--pointwise",
                stacks)
            .assertOk();
    assertThat(run.out())
        .contains(
            "2-fold cross-validation",
            "side beats constant weights",
            "no-pooling side",
            "calibration",
            "east")
        .doesNotContain("NaN");
    assertThat(run.err()).containsOnlyOnce("--engine cmdstan");
    JsonNode stacked = Cli.run("fit", stacks, "--method", "complete-pooling", "--json").json();
    assertThat(stacked.get("weights").fieldNames())
        .toIterable()
        .containsExactly("side", "cells(site, scale=2)", "complete-pooling");
  }

  @Test
  void jsonRanksTheMethodsAndListsTheCells() {
    JsonNode json =
        brief(
                "compare", "--folds", 4, "--group", "site", "--cells", "side:y", "--worst", 3,
                "--json")
            .json();
    assertThat(json.get("engine").asText()).isEqualTo("jvm");
    assertThat(json.at("/methods/0/name").asText()).isEqualTo("complete-pooling");
    assertThat(json.at("/methods/0/elpd_diff").asDouble()).isZero();
    assertThat(json.get("worst_rows").asInt()).isEqualTo(3);
    assertThat(json.get("cells")).hasSize(4);
  }

  @Test
  void backtestsByDate() {
    Path paths = folder.resolve("paths.csv");
    Cli run =
        brief(
                "backtest",
                "--by",
                "cells(side)",
                "--time",
                "date",
                "--horizon",
                7,
                "--window",
                14,
                "--start",
                "2016-02-15",
                "--out",
                paths)
            .assertOk();
    assertThat(run.out())
        .contains("3 periods of 7 days", "the 14 days before it", "2016-02-29", "w_a");
    Table written = Table.read(paths);
    assertThat(written.rowCount()).isEqualTo(3 * 9);
    assertThat(written.columnNames()).contains("origin", "gain", "cumulative_gain", "w_a", "w_b");
  }

  @Test
  void aBacktestsLastCumulativeGainIsItsTotal() {
    JsonNode json = brief("backtest", "--time", "day", "--horizon", 10, "--json").json();
    assertThat(json.at("/periods/1/methods/selection/cumulative_gain").asDouble())
        .isCloseTo(elpd(json, "selection") - elpd(json, "complete-pooling"), within(1e-9));
  }

  @Test
  void scoresPredictionsInPassing() {
    Table rows = Table.read(Path.of("testdata/predictions/held-out.csv"));
    Path test = folder.resolve("test.csv");
    Path page = folder.resolve("page.html");
    rows.rows(IntStream.range(0, 100).toArray()).write(table);
    rows.rows(IntStream.range(100, 200).toArray()).write(test);
    JsonNode json =
        brief("compare", "--outcome", "y", "--test", test, "--report", page, "--json").json();
    assertThat(json.at("/methods/0").fieldNames()).toIterable().contains("coverage_90", "rmse");
    assertThat(page).content(UTF_8).contains("probability integral transform", "RMSE");
  }

  @Test
  void bothCommandsWriteAPage() {
    Path page = folder.resolve("page.html");
    brief("compare", "--folds=2", "--report", page).assertOk();
    assertThat(page).content(UTF_8).contains("2-fold cross-validation");
    brief("backtest", "--time=day", "--horizon=10", "--report", page, "--force").assertOk();
    assertThat(page).content(UTF_8).contains("a backtest of 2 periods");
  }

  @Test
  void refusesBeforeFitting() {
    brief("compare", "--test", table).assertRefused("holds the training rows");
    brief("compare", "--test", table, "--folds", 5).assertRefused("not both");
    brief("compare", "--pointwise", table).assertRefused("--force");
    brief("compare", "--by").assertRefused("needs a formula");
    brief("compare", "--by", "a=1", "--by", "a=cells(side)").assertRefused("taken");
    brief("compare", "--worst", 0).assertRefused("--worst");
    brief("backtest", "--horizon", 7).assertRefused("--time");
    brief("backtest", "--time", "side", "--horizon", 7).assertRefused("side");
    brief("backtest", "--time", "date", "--horizon", 7, "--start", 3).assertRefused("--start");
    brief("backtest", "--time", "date", "--horizon", 7, "--known-at", "day").assertRefused("both");
  }

  private Cli brief(String command, Object... flags) {
    Stream<Object> common =
        Stream.of(command, table, "--chains", 1, "--warmup", 100, "--draws", 100);
    return Cli.run(Stream.concat(common, Arrays.stream(flags)).toArray());
  }

  private static double elpd(JsonNode result, String name) {
    for (JsonNode method : result.get("methods")) {
      if (method.get("name").asText().equals(name)) {
        return method.get("elpd").asDouble();
      }
    }
    throw new AssertionError(name + " is not among " + result.get("methods"));
  }
}
