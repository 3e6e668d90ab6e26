package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.testing.Simulated;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExploreCommandTest {
  private static final String TABLE = "testdata/correlated/train.csv";

  @TempDir Path folder;

  @Test
  void printsAFormulaToPasteAndCallsItAStartingPoint() {
    assertThat(Cli.run("explore", TABLE).assertOk().out())
        .contains("winning share", "epsilon(L)", "starting point", "--by 'cells(region)");
  }

  @Test
  void jsonHasTheSharesOfTheChosenModels() throws Exception {
    Path table = folder.resolve("t.csv");
    Files.writeString(table, "g,a,b\nu,0,-Inf\nu,0,-Inf\nv,0,-Inf\nv,-Inf,0\n");

    JsonNode result = Cli.run("explore", table, "--models", "a,b", "--json").json();

    assertThat(result.at("/winning_shares/a").asDouble()).isEqualTo(0.75);
    assertThat(result.at("/covariates/0/term").asText()).isEqualTo("cells(g)");
    assertThat(result.at("/covariates/0/stands_out").asBoolean(true)).isFalse();
    assertThat(result.at("/findings/2").asText()).startsWith("No covariate stands out");
    assertThat(result.at("/suggested_formula").asText()).isEqualTo("cells(g)");
  }

  @Test
  void replacesAPageOnlyWhenForced() throws Exception {
    Path page = Files.writeString(folder.resolve("page.html"), "mine");

    Cli.run("explore", TABLE, "--out", page).assertRefused("--force");
    assertThat(page).hasContent("mine");
    Cli.run("explore", TABLE, "--out", page, "--force", "--reference", "a").assertOk();
    assertThat(page).content().contains("minus that of “a”");
  }

  @ParameterizedTest
  @CsvSource({"Subject, 1, cells", "Chick, 10, cells", "week, 10, relu", "dose, 1, relu"})
  void numbersThatOnlyNameGroupsGetCells(String name, int run, String term, @TempDir Path own) {
    Path table = own.resolve("t.csv");
    int[] ids = IntStream.range(0, 180).map(row -> 308 + row / run % 18).toArray();
    Simulated.table(180, 2, 1)
        .with(name, IntStream.of(ids).asDoubleStream().toArray())
        .write(table);
    assertThat(Cli.run("explore", table, "--covariates", name).assertOk().out())
        .contains("--by '" + term + "(" + name + ")'");
  }

  @Test
  void aBoundThatPromisesNoGainIsNotPrinted() {
    String out = Cli.run("explore", "testdata/gp/train.csv").assertOk().out();
    assertThat(out).containsPattern("4\\.0 .* -\\R").doesNotContainPattern(" -\\d");
  }

  @Test
  void refusesNamesThatMakeNoSense() {
    Cli.run("explore", TABLE, "--outcome", "regoin").assertRefused("Did you mean 'region'?");
    Cli.run("explore", TABLE, "--covariates", "lpd_a").assertRefused("cannot be a covariate");
    Cli.run("explore", TABLE, "--covariates", "day", "--outcome", "day").assertRefused("both");
    Cli.run("explore", TABLE, "--reference", "z", "--out", folder.resolve("p.html"))
        .assertRefused("no model 'z'");
  }
}
