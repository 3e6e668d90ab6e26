package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What fit says when its figures cannot be trusted. */
class FitVerdictCommandTest {
  private static final Path TABLES = Path.of("testdata/verdicts");

  @TempDir Path folder;

  @Test
  void noFiniteTotalCanBeStackedButNeitherRankedNorJudged() {
    Path table = TABLES.resolve("no-finite-total.csv");
    for (String method : List.of("pseudo-bma", "pseudo-bma-plus")) {
      Cli.run("fit", table, "--method", method).assertRefused("a model with a finite total");
    }

    JsonNode json = Cli.run("fit", table, "--method", "complete-pooling", "--json").json();

    assertThat(json.at("/weights/a").asDouble()).isCloseTo(0.75, within(1e-6));
    assertThat(json.at("/verdict/answer").asText()).isEqualTo("withheld");
  }

  @Test
  void anInfiniteGainGetsNoVerdictAndItsRowIsNamed() {
    assertThat(FitCommandTest.fit(TABLES.resolve("infinite-gain.csv"), "1").assertOk().out())
        .contains("No verdict: in row 7 ")
        .doesNotContain("Yes");
  }

  @Test
  void standardErrorJsonAndThePageShowTheSameWarnings() throws IOException {
    Path out = folder.resolve("fit");
    Cli run =
        FitCommandTest.fit(TABLES.resolve("high-pareto-k.csv"), "cells(g)", "--json", "--out", out);
    List<String> printed =
        run.err()
            .lines()
            .filter(line -> line.startsWith("warning: "))
            .map(line -> line.substring(9))
            .toList();

    for (JsonNode json :
        List.of(run.json(), Json.read(Files.readString(out.resolve("fit.json"))))) {
      assertThat(json.get("warnings")).map(JsonNode::asText).isEqualTo(printed);
      assertThat(json.get("typed_warnings").findValuesAsText("message")).isEqualTo(printed);
      assertThat(json.get("typed_warnings"))
          .filteredOn(warning -> warning.get("code").asText().equals("high-pareto-k"))
          .map(warning -> warning.get("rows"))
          .containsExactly(json.get("unreliable_rows"));
    }
    assertThat(Jsoup.parse(out.resolve("report.html")).select(".warnings li").eachText())
        .isEqualTo(printed);
  }

  @Test
  void aFitOfPredictionsChecksTheirCalibrationAlsoInARebuiltPage() throws IOException {
    String table = "testdata/predictions/held-out.csv";
    Cli.run("fit", table, "--outcome", "y", "--method", "complete-pooling", "--out", folder)
        .assertOk();
    String page = Files.readString(folder.resolve("report.html"));

    Cli.run("report", folder).assertOk();

    assertThat(page).contains("Are the forecasts calibrated?");
    assertThat(Jsoup.parse(folder.resolve("report.html")).text())
        .isEqualTo(Jsoup.parse(page).text());
  }

  @Test
  void savedWeightsMustSumToOneButForRounding() throws IOException {
    Path table = TABLES.resolve("no-finite-total.csv");
    Cli.run("fit", table, "--method", "complete-pooling", "--out", folder).assertOk();
    Path draws = folder.resolve("draws-1.csv");
    String saved = Files.readString(draws);
    for (String damaged : List.of("0.5,0.4", "1.2,-0.2", "nan,0.5")) {
      Files.writeString(draws, saved.replaceFirst("(?m)^0\\..*$", damaged));
      Cli.run("predict", folder, table).assertRefused("damaged");
    }

    Files.writeString(draws, saved.replaceFirst("(?m)^0\\..*$", "0.666667,0.333334"));

    Cli.run("predict", folder, table).assertOk();
  }
}
