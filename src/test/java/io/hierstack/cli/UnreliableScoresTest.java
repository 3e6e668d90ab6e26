package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.StackingFit;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Model a is better where x is negative and b elsewhere, but b's Pareto k is high in some rows. */
class UnreliableScoresTest {
  private static final int ROWS = 200;

  @TempDir Path folder;

  private Path table(String name, IntPredicate unreliable) {
    Random random = new Random(name.length());
    double[] x = random.doubles(ROWS, -1, 1).toArray();
    Path file = folder.resolve(name);
    Table.builder()
        .add("t", IntStream.range(0, ROWS).toArray())
        .add("x", x)
        .add("lpd_a", IntStream.range(0, ROWS).mapToDouble(i -> lpd(random, x[i] < 0)).toArray())
        .add("lpd_b", IntStream.range(0, ROWS).mapToDouble(i -> lpd(random, x[i] > 0)).toArray())
        .add(
            "pareto_k_b",
            IntStream.range(0, ROWS).mapToDouble(i -> unreliable.test(i) ? 1.2 : 0.1).toArray())
        .build()
        .write(file);
    return file;
  }

  private static double lpd(Random random, boolean good) {
    return -0.9 - Math.pow(random.nextGaussian() + (good ? 0 : 2), 2) / 2;
  }

  private static String answer(Object... args) {
    JsonNode json = Cli.run(args).json();
    assertThat(json.get("typed_warnings").findValuesAsText("code"))
        .containsOnlyOnce("unreliable-scores");
    return json.findValue("answer").asText();
  }

  @Test
  @Tag("slow")
  void aSavedFitAndItsReportWithholdTheVerdict() throws IOException {
    Path out = folder.resolve("fit");
    Path table = table("t.csv", row -> row % 2 == 0);
    assertThat(
            answer(
                "fit",
                table,
                "--by=linear(x)",
                "--engine=jvm",
                "--draws=200",
                "--json",
                "--out",
                out))
        .isEqualTo("withheld");
    assertThat(StackingFit.load(out).verdict().toString()).contains("No verdict", "scores of b");
    assertThat(Table.read(out.resolve("training.csv.gz")).columnNames()).contains("pareto_k_b");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("No verdict", "The scores of b are unreliable in 100 of 200 rows (1, 3, 5");
  }

  @Test
  void oneUnreliableRowIsNamedAndTheVerdictStands() {
    Path table = table("t.csv", row -> row == 6);
    assertThat(answer("fit", table, "--method=complete-pooling", "--json")).isEqualTo("yes");
    Cli explored = Cli.run("explore", table).assertOk();
    assertThat(explored.err()).contains("The scores of b are unreliable in 1 of 200 rows (7)");
    assertThat(explored.out()).contains("appear to change with x");
  }

  @Test
  void exploreConcludesNothing() {
    JsonNode json = Cli.run("explore", table("t.csv", row -> row % 2 == 0), "--json").json();
    assertThat(json.get("findings")).singleElement().asString().contains("No verdict");
    assertThat(json.findValuesAsText("stands_out")).containsOnly("false");
  }

  @Test
  void paretoKIsNeverAnInput() {
    Path table = table("t.csv", row -> row % 50 == 0);
    assertThat(Cli.run("explore", table).assertOk().out()).doesNotContain("pareto_k");
    Cli.run("fit", table, "--by=linear(pareto_k_b)").assertRefused("cannot depend on pareto_k_b");
    Cli.run("explore", table, "--covariates=pareto_k_b").assertRefused("pareto_k_b");
  }

  @Test
  @Tag("slow")
  void aComparisonCountsTheRowsThatItScores() {
    Path doubtful = table("t.csv", row -> row < 100);
    Path sound = table("sound.csv", row -> false);
    String by = "--by=linear(x)";
    String draws = "--draws=200";
    assertThat(answer("compare", doubtful, by, draws, "--folds=3", "--json")).isEqualTo("withheld");
    assertThat(answer("compare", sound, by, draws, "--test", doubtful, "--json"))
        .isEqualTo("withheld");
    assertThat(answer("compare", doubtful, by, draws, "--test", sound, "--json")).isEqualTo("yes");
  }
}
