package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of scores that are not what they seem, and the right result after each remedy. */
class ScoreFaultsTest {
  private static final Path FAULTS = Path.of("testdata/predictions/faults");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "losses-as-densities/table.csv, -1, change their sign, 0.706",
    "losses-as-densities/four-rows.csv, -1, change their sign, 0.917",
    "deviances-as-densities/table.csv, -2, divide by -2, 0.706",
    "deviances-as-densities/four-rows.csv, -2, divide by -2, 0.917"
  })
  void lossesDrawAWarning(String file, double divisor, String remedy, double weight) {
    assertThat(pool(FAULTS.resolve(file)).err()).contains("look like losses", remedy);
    Table table = Table.read(FAULTS.resolve(file));
    for (String name : List.of("lpd_a", "lpd_b")) {
      table =
          table.with(
              name, Arrays.stream(table.column(name).numbers()).map(v -> v / divisor).toArray());
    }
    assertQuietlyWeighs(pool(write(table)), weight);
  }

  @Test
  void aMissingJacobianDrawsAWarning() {
    Path file = FAULTS.resolve("log-outcome-without-jacobian/table.csv");
    assertThat(pool(file).err()).contains("logged leads raw", "different scales", "subtract log y");
    Table table = Table.read(file);
    double[] lpd = table.column("lpd_logged").numbers();
    double[] y = table.column("y").numbers();
    Arrays.setAll(lpd, i -> lpd[i] - Math.log(y[i]));
    assertThat(pool(write(table.with("lpd_logged", lpd))).err()).doesNotContain("warning");
  }

  @Test
  void theAdviceOnProbabilitiesLeadsToTheRightWeights() {
    Path file = FAULTS.resolve("class-probabilities/table.csv");
    assertThat(pool(file).err()).contains("observed class", "log(1 - p)", "p_NAME", "--outcome");
    Table table = Table.read(file);
    Table renamed =
        table
            .select(List.of("y"))
            .with("p_a", table.column("lpd_a").numbers())
            .with("p_b", table.column("lpd_b").numbers());
    pool(write(renamed)).assertRefused("--outcome");
    assertQuietlyWeighs(pool(write(renamed), "--outcome", "y"), 0.902);
    pool(write(renamed), "--outcome", "y", "--models", "p_a,p_b").assertRefused("--models a,b");
  }

  @Test
  void capitalsAndLongTablesAreRead() {
    Path capitals = FAULTS.resolve("capitalised-prefix/table.csv");
    Path fit = folder.resolve("fit");
    assertQuietlyWeighs(pool(capitals, "--out", fit), 0.917);
    assertThat(Cli.run("predict", fit, capitals).assertOk().out()).contains("w_a", "stacked_lpd");
    assertQuietlyWeighs(pool(capitals, "--models", "b,a"), 0.917);
    Cli scores = pool(FAULTS.resolve("long-scores/scores.csv"));
    assertQuietlyWeighs(scores, 0.706);
    assertThat(scores.err()).contains("is long", "lpd_a, lpd_b");
  }

  @Test
  void aMissingModelIsRefusedWithTheChoices() {
    Path files = FAULTS.resolve("model-missing-in-some-rows");
    pool(files.resolve("table.csv")).assertRefused("renormalise", "drop", "--models", "-Inf");
    assertThat(means(blend(files, "--missing-models", "drop")))
        .containsExactly(new double[] {0.575, 0.25}, within(1e-8));
    blend(files).assertRefused("row 3", "--missing-models renormalise");
    Cli shared = blend(files, "--missing-models", "renormalise");
    assertThat(means(shared)).containsExactly(new double[] {0.575, 0.4, 0.25}, within(1e-8));
    assertThat(shared.err()).contains("no prediction from b in 1 row: 2,");
  }

  @Test
  void pointPredictionsHaveNoQuantiles() {
    blend(FAULTS.resolve("model-missing-in-some-rows"), "--quantiles", "0.1,0.9")
        .assertRefused("--quantiles", "no draws");
  }

  private static Cli pool(Path table, Object... flags) {
    return run(Stream.of("fit", table, "--method", "complete-pooling", "--json"), flags);
  }

  private static Cli blend(Path files, Object... flags) {
    return run(
        Stream.of(
            "blend", files.resolve("fit"), files.resolve("new.csv"), "--columns", "p_", "--json"),
        flags);
  }

  private static Cli run(Stream<Object> words, Object... flags) {
    return Cli.run(Stream.concat(words, Arrays.stream(flags)).toArray());
  }

  private static double[] means(Cli blend) {
    return StreamSupport.stream(blend.json().at("/columns/mean").spliterator(), false)
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  private static void assertQuietlyWeighs(Cli fit, double weightOfA) {
    assertThat(fit.json().at("/weights/a").asDouble()).isCloseTo(weightOfA, within(5e-4));
    assertThat(fit.err()).doesNotContain("warning");
  }

  private Path write(Table table) {
    Path file = folder.resolve("table.csv");
    table.write(file);
    return file;
  }
}
