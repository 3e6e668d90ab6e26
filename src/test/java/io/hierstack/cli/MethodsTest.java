package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.Method;
import io.hierstack.evaluate.Regimes;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every {@code --method}, as a user meets it. */
class MethodsTest {
  private static final double[] FIRST = {0.8, 0.8, 0.8, 0.2};
  private static final double[] SECOND = {0.2, 0.2, 0.2, 0.8};
  private static final double NEVER = Double.NEGATIVE_INFINITY;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Method.class)
  void aSavedFitPredictsWhatItReported(Method method) {
    Table rows = Regimes.table(60, 1);
    Path fit = folder.resolve("fit");
    JsonNode weights =
        fitBriefly(write(rows), method, "--by=cells(side)", "--out=" + fit, "--json")
            .json()
            .get("weights");

    // The same rows, with the models' columns in the other order.
    Table reordered = rows.select(List.of("lpd_b", "side", "lpd_a"));
    Table predicted = predict(fit, reordered);
    double[] a = predicted.column("w_a").numbers();
    assertThat(Stats.mean(a)).isCloseTo(weights.get("a").asDouble(), within(1e-6));
    assertThat(a[0] > a[1]).isEqualTo(method.usesFormula());
    double mixture =
        a[0] * Math.exp(rows.column("lpd_a").numbers()[0])
            + predicted.column("w_b").numbers()[0] * Math.exp(rows.column("lpd_b").numbers()[0]);
    assertThat(predicted.column("stacked_lpd").numbers()[0])
        .isCloseTo(Math.log(mixture), within(1e-6));

    Table unseen = predict(fit, Table.builder().add("side", new String[] {"north"}).build());
    assertThat(unseen.column("w_a").numbers()[0] + unseen.column("w_b").numbers()[0])
        .isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "PSEUDO_BMA.*")
  void impossibleRowsGiveNoNan(Method method) throws IOException {
    Path table =
        write(densities(new double[] {0, 0, 0, NEVER}, new double[] {NEVER, NEVER, NEVER, 0}));
    Path fit = folder.resolve("fit");
    Cli run = fitBriefly(table, method, "--out=" + fit).assertOk();
    assertThat(
            run.out()
                + run.err()
                + Cli.run("predict", fit, table).assertOk().out()
                + Files.readString(fit.resolve("weights.csv")))
        .doesNotContain("NaN", "NA");
  }

  @Test
  void givesTheWorkedAnswers() {
    Table worked = densities(logs(FIRST, 0), logs(SECOND, 0));
    assertWeights(worked, "complete-pooling", 11.0 / 12, 1.0 / 12);
    assertWeights(worked, "no-pooling", 11.0 / 12, 1.0 / 12);
    assertWeights(worked, "pseudo-bma", 16.0 / 17, 1.0 / 17);
    assertWeights(worked, "selection", 1, 0);
    assertWeights(
        densities(logs(FIRST, 1000), logs(SECOND, 1000)), "complete-pooling", 11.0 / 12, 1.0 / 12);
    assertWeights(
        densities(new double[] {0, 0, 0, NEVER}, new double[] {NEVER, NEVER, NEVER, 0}),
        "complete-pooling",
        0.75,
        0.25);
    JsonNode three =
        assertWeights(
            worked.with("lpd_c", logs(FIRST, 5)), "complete-pooling", 11.0 / 12, 1.0 / 12);
    assertThat(three.get("c").asDouble()).isEqualTo(0.0);
  }

  @Test
  void warnsOfProbabilitiesInPlaceOfTheirLogs() {
    Path table = write(densities(FIRST, SECOND));
    assertThat(Cli.run("fit", table, "--method", "complete-pooling").assertOk().err())
        .containsOnlyOnce("as probabilities do");
    assertThat(Cli.run("compare", table, "--folds", 2).assertOk().err())
        .containsOnlyOnce("as probabilities do");
  }

  @Test
  void theSummaryExplainsZerosAndTwins() {
    String wells =
        Cli.run("fit", "testdata/wells/train.csv", "--method", "complete-pooling").assertOk().out();
    assertThat(wells).contains("'log' gets no constant weight");
    Table twins = densities(logs(FIRST, 0), logs(SECOND, 0)).with("lpd_c", logs(FIRST, 0));
    assertThat(Cli.run("fit", write(twins), "--method", "complete-pooling").assertOk().out())
        .contains("'a' and 'c' are twins");
  }

  private static Cli fitBriefly(Path table, Method method, String... flags) {
    List<Object> words = new ArrayList<>(List.of("fit", table, "--method", method, "--engine=jvm"));
    words.addAll(List.of("--chains=1", "--warmup=100", "--draws=100"));
    words.addAll(List.of(flags));
    return Cli.run(words.toArray());
  }

  private JsonNode assertWeights(Table table, String method, double a, double b) {
    JsonNode weights =
        Cli.run("fit", write(table), "--method", method, "--json").json().get("weights");
    assertThat(new double[] {weights.get("a").asDouble(), weights.get("b").asDouble()})
        .containsExactly(new double[] {a, b}, within(1e-8));
    return weights;
  }

  private Table predict(Path fit, Table rows) {
    Path out = folder.resolve("predicted.csv");
    Cli.run("predict", fit, write(rows), "--out", out, "--force").assertOk();
    return Table.read(out);
  }

  private Path write(Table table) {
    Path file = folder.resolve("table.csv");
    table.write(file);
    return file;
  }

  private static Table densities(double[] a, double[] b) {
    return Table.builder().add("lpd_a", a).add("lpd_b", b).build();
  }

  private static double[] logs(double[] probabilities, double less) {
    return Arrays.stream(probabilities).map(p -> Math.log(p) - less).toArray();
  }
}
