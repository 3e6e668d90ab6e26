package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.draws.Roaches;
import io.hierstack.internal.math.Stats;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LooCommandTest {
  private static final String ROACHES = "testdata/psis/roaches-?.csv";
  private static final String LINE = "line=testdata/draws/line-*.csv";
  private static final String CURVE = "curve=testdata/draws/curve-*.csv";
  private static final String DATA = "testdata/draws/data.csv";

  @TempDir Path folder;

  @Test
  void pointwiseOutputMatchesRAndHighKIsListed() {
    Path out = folder.resolve("pointwise.csv");
    Cli run = Cli.run("loo", ROACHES, "--pointwise", out).assertOk();
    for (String column : List.of("elpd_loo", "p_loo", "pareto_k", "r_eff")) {
      assertThat(Table.read(out).column(column).numbers())
          .containsExactly(Roaches.expected(column), within(1e-8));
    }
    assertThat(run.out()).contains("-1468.3", "Rows with k above 0.67").containsPattern("16 +4.29");
    assertThat(run.err()).contains("Refit", "--exact");
    assertThat(Cli.run("loo", ROACHES, "--json").json().get("unreliable_rows"))
        .hasToString("[14,16,30]");
  }

  @Test
  void writesTheTableForFitFromModelsWithDifferentDrawCounts() {
    Path out = folder.resolve("table.csv");
    JsonNode models =
        Cli.run(
                "loo",
                "--model",
                LINE,
                "--model",
                "curve=testdata/draws/curve-1.csv",
                "--data",
                DATA,
                "--out",
                out,
                "--json")
            .json()
            .get("models");
    Table table = Table.read(out);
    assertThat(table.columnNames())
        .startsWith("x", "site", "y", "lpd_line", "lpd_curve", "pareto_k_line", "pareto_k_curve");
    assertThat(models.findValuesAsText("name")).containsExactly("curve", "line");
    assertThat(models.findValuesAsText("draws")).containsExactly("200", "400");
    double difference =
        Stats.sum(table.column("lpd_line").numbers())
            - Stats.sum(table.column("lpd_curve").numbers());
    assertThat(models.get(1).get("elpd_diff").asDouble()).isCloseTo(difference, within(1e-9));
    Cli.run("fit", out, "--method", "complete-pooling").assertOk();
  }

  @Test
  void exactScoresReplaceOnlyTheCellsThatAreGiven() throws IOException {
    Path out = folder.resolve("table.csv");
    Path exact = save("row,lpd_line,lpd_curve\n24,-30,NA\n3,,-2\n");
    JsonNode line = both("--exact", exact, "--out", out, "--json").json().get("models").get(1);
    assertThat(line.get("unreliable_rows").toString()).doesNotContain("24");
    assertThat(Table.read(out).column("lpd_line").numbers()[23]).isEqualTo(-30);
    assertThat(Table.read(out).column("lpd_curve").numbers()[2]).isEqualTo(-2);
    both("--exact", save("row,lpd_line\n0,-1\n")).assertRefused("from 1 to 24");
    both("--exact", save("row,lpd_line\n2,-1\n2,-3\n")).assertRefused("already has a score");
    both("--exact", save("row,lpd_lime\n2,-1\n")).assertRefused("Did you mean 'lpd_line'?");
  }

  @Test
  void groupsGiveEachRowItsGroupsK() {
    Path out = folder.resolve("pointwise.csv");
    Cli run = both("--data", DATA, "--group", "site", "--pointwise", out).assertOk();
    assertThat(run.err()).contains("line: Leave-one-group-out failed", "coast");
    Table pointwise = Table.read(out);
    assertThat(pointwise.rowCount()).isEqualTo(48);
    assertThat(Arrays.stream(pointwise.column("pareto_k").numbers()).distinct()).hasSize(12);
  }

  @Test
  void holdoutAveragesDensities() throws IOException {
    Path draws =
        save("log_lik.1,log_lik_test.1\n-9," + Math.log(0.2) + "\n-8," + Math.log(0.6) + "\n");
    JsonNode result =
        Cli.run("loo", draws, "--holdout", "--variable", "log_lik_test", "--json").json();
    assertThat(result.get("elpd_loo").asDouble()).isCloseTo(Math.log(0.4), within(1e-12));
  }

  @Test
  void degenerateDrawsGiveNumbersAndOnlyDueWarnings() throws IOException {
    Cli constant =
        Cli.run("loo", save("log_lik.1,log_lik.2\n" + "-0.5,-1e5\n".repeat(20)), "--json");
    assertThat(constant.json().get("elpd_loo").asDouble()).isEqualTo(-100_000.5);
    assertThat(constant.err()).isEmpty();

    Path out = folder.resolve("pointwise.csv");
    Path twenty = save(String.join("\n", Files.readAllLines(Roaches.FILES.get(0)).subList(0, 21)));
    Cli few = Cli.run("loo", twenty, "--pointwise", out).assertOk();
    assertThat(few.err()).contains("With 20 draws");
    assertThat(few.out() + Files.readString(out)).doesNotContain("NaN", "NA");
  }

  @Test
  void refusesBadInputBeforeWritingAnything() throws IOException {
    Path out = folder.resolve("table.csv");
    Cli.run("loo", "--model", LINE, "--model", "r=" + ROACHES, "--out", out)
        .assertRefused("'r' has 40 observations", "'line' has 24");
    Cli.run("loo", ROACHES, "--data", DATA, "--out", out)
        .assertRefused("24 rows", "40 observations");
    Cli.run("loo", save("log_lik.1,log_lik.2\n-1,-2\n-1,nan\n"), "--out", out)
        .assertRefused("line 3, column 'log_lik.2'", "NaN");
    both("--out", out, "--pointwise", out).assertRefused("another output");
    assertThat(out).doesNotExist();
    Cli.run("loo").assertRefused("--model");
    both("stray.csv").assertRefused("quoted glob");
    both("--group", "site").assertRefused("--data");
    both("--data", DATA, "--group", "sight").assertRefused("site");
  }

  @Test
  void replacesOutputOnlyWithForceAndNeverAChain() throws IOException {
    Path out = save("precious");
    both("--out", out).assertRefused("--force");
    assertThat(out).hasContent("precious");
    both("--out", out, "--force").assertOk();
    Cli.run("loo", out, "--pointwise", out, "--force").assertRefused("file of draws");
  }

  @Test
  void printsTheSameInGermanAndTurkish() throws IOException {
    Path draws = save("CHAIN;ITERATION;log_lik[1]\n1;2;-1,5\n1;1;-INF\n");
    Locale original = Locale.getDefault();
    List<Cli> expected = List.of(both(), Cli.run("loo", draws, "--holdout").assertOk());
    try {
      for (String language : List.of("de-DE", "tr-TR")) {
        Locale.setDefault(Locale.forLanguageTag(language));
        assertThat(List.of(both(), Cli.run("loo", draws, "--holdout"))).isEqualTo(expected);
      }
    } finally {
      Locale.setDefault(original);
    }
  }

  /** 48 MB of doubles in a heap of 32 MB. */
  @Test
  @Tag("slow")
  void scoresMoreDrawsThanTheHeapHolds() throws IOException, InterruptedException {
    Random random = new Random(1);
    double[][] logLik = new double[1000][];
    Path draws = folder.resolve("large.csv");
    try (Writer text = Files.newBufferedWriter(draws)) {
      for (int s = 0; s < logLik.length; s++) {
        logLik[s] = random.ints(6000, -999, 0).mapToDouble(i -> i / 500.0).toArray();
        text.write(
            Arrays.stream(logLik[s])
                .mapToObj(Double::toString)
                .collect(Collectors.joining(",", "", "\n")));
      }
    }
    Path out = folder.resolve("pointwise.csv");
    Path log = folder.resolve("log.txt");
    Process process =
        Cli.process(List.of("-Xmx32m"), "loo", draws, "--pointwise", out)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    assertThat(Table.read(out).column("elpd_loo").numbers())
        .isEqualTo(Loo.psis(logLik, 1).pointwise());
  }

  private static Cli both(Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("loo", "--model", LINE, "--model", CURVE), Arrays.stream(more))
            .toArray());
  }

  private Path save(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "input", ".csv"), text);
  }
}
