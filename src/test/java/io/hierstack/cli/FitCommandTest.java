package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.Json;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** fit, predict and stan, as a user runs them. */
class FitCommandTest {
  @TempDir Path folder;
  private Path train;
  private Path out;

  @BeforeEach
  void writeTable() {
    train = folder.resolve("my train (1).csv");
    out = folder.resolve("fits [new]/first fit");
    Simulated.table(80, 3, 1).write(train);
  }

  @Test
  void fitsSavesAndPredicts() throws IOException {
    assertThat(fit(train, "cells(a:b) + relu(x)", "--out", out).assertOk().out())
        .contains("Which model?", "Where?", "a:b = north:1", "Did it help?", "R-hat");
    assertThat(out.toFile().list())
        .contains("fit.json", "draws-1.csv", "draws-2.csv", "weights.csv", "report.html");

    List<String> lines = Cli.run("predict", out, train).assertOk().out().lines().toList();
    assertThat(lines).hasSize(81);
    assertThat(lines.get(0))
        .isEqualTo("w_m1,w_m2,w_m3,q05_m1,q05_m2,q05_m3,q95_m1,q95_m2,q95_m3,stacked_lpd");
    assertThat(lines.get(80)).startsWith(Files.readAllLines(out.resolve("weights.csv")).get(80));
  }

  @Test
  void printsJsonWithThePromisedKeys() {
    JsonNode json = fit(train, "cells(a)", "--json").json();
    assertThat(json.get("engine").asText()).isEqualTo("jvm");
    assertThat(json.get("weights").fieldNames()).toIterable().containsExactly("m1", "m2", "m3");
    assertThat(json.get("elpd_loo").asDouble()).isNegative();
    assertThat(json.get("diagnostics").fieldNames())
        .toIterable()
        .contains("max_rhat", "min_ess_bulk", "divergences");
  }

  @Test
  void predictMatchesModelsAndLevelsByNameAndFlagsNewOnes() throws IOException {
    fit(train, "cells(a) + cells(b)", "--out", out).assertOk();
    Cli run =
        Cli.run(
            "predict",
            out,
            file("lpd_m3,b,lpd_m1,a,lpd_m2/-3,1.0,-1, north ,-2/-3,1,-1,north,-2/-3,1,-1,North,-2"),
            "--json");
    JsonNode columns = run.json().get("columns");
    assertThat(columns.get("w_m1").get(0)).isEqualTo(columns.get("w_m1").get(1));
    assertThat(columns.get("unseen").toString()).isEqualTo("[0.0,0.0,1.0]");
    double mixture = 0;
    for (int k = 1; k <= 3; k++) {
      mixture += columns.get("w_m" + k).get(0).asDouble() * Math.exp(-k);
    }
    assertThat(columns.get("stacked_lpd").get(0).asDouble())
        .isCloseTo(Math.log(mixture), within(1e-12));
    assertThat(run.err()).contains("1 level of a that training did not: North", "only in case");
  }

  @Test
  void datesAreInputsAndMustStayDates() throws IOException {
    Path dated = file("day,lpd_a,lpd_b/2016-03-01,-1,-2/2016-04-01,-2,-1/2016-05-01,-3,-1");
    assertThat(
            fit(dated, "linear(day)", "--time", "day", "--recency", 0.1, "--out", out)
                .assertOk()
                .out())
        .contains("day = 2016-03-01", "weighted rows");
    Cli.run("predict", out, file("day/2016-06-01")).assertOk();
    Cli.run("predict", out, file("day/42522")).assertRefused("'day'", "dates in training");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x,lpd_a,lpd_b/1,-1,-2/2,NaN,-1; linear(x); 3; 'lpd_a'",
        "x,lpd_a,lpd_b/1,-1,Inf/2,-1,-1; linear(x); 2; 'lpd_b'",
        "x,lpd_a,lpd_b/1,-1,-2/2,-Inf,-Inf; linear(x); 3; every model",
        "x,lpd_a,lpd_b/1,-1,-2/,-1,-1; cells(x); 3; 'x'",
        "x,lpd_a,lpd_b/1,-1,-2/0,-1,-1; linear(log(x)); 3; positive",
        "dist,lpd_a,lpd_b/1,-1,-2; linear(dsit); dsit; Did you mean 'dist'",
        "x,lpd_a,b/1,-1,-2; linear(x); 1 column; at least two models"
      })
  void refusesBadTablesWithThePlace(String rows, String formula, String place, String cause)
      throws IOException {
    fit(file(rows), formula, "--out", out).assertRefused("input.csv", place, cause);
    assertThat(out).doesNotExist();
  }

  @Test
  void refusesWrongArguments() {
    fit(train, "cells(a) +").assertRefused("In the formula", "^");
    fit(train, "relu(lpd_m1)").assertRefused("cannot depend on lpd_m1");
    fit(train, "1", "--models", "m1,m4").assertRefused("'lpd_m4'");
    fit(train, "1", "--models", "m1,lpd_m1").assertRefused("twice");
    fit(train, "1", "--recency", 1).assertRefused("--time");
    fit(train, "1", "--time", "t", "--recency", -1).assertRefused("zero or more");
    fit(train, "1", "--row-weights", "x").assertRefused("'x'", "negative");
    fit(train, "1", "--method", "best").assertRefused("complete-pooling");
    fit(train, "1", "--adapt-delta", 1).assertRefused("between 0 and 1");
    fit(train, "gp(x)", "--method", "no-pooling").assertRefused("relu()");
    fit(train, "gp(x, y, basis=100)").assertRefused("the limit is 2,000");
  }

  @Test
  void neverOverwritesWithoutForceNorAnyFolderButAFit() throws IOException {
    fit(train, "1", "--out", out).assertOk();
    String manifest = Files.readString(out.resolve("fit.json"));
    fit(train, "cells(a)", "--out", out).assertRefused("--force");
    fit(train, "cells(nothing)", "--out", out, "--force").assertRefused("nothing");
    assertThat(out.resolve("fit.json")).hasContent(manifest);
    fit(train, "cells(a)", "--out", out, "--force").assertOk();
    assertThat(out.resolve("fit.json")).content().contains("cells(a)");

    fit(train, "1", "--out", folder, "--force").assertRefused("not even --force");
    Files.writeString(folder.resolve("fit.json"), "{}");
    fit(train, "1", "--out", folder, "--force").assertRefused("not hierstack's");
    Cli.run("predict", out, train, "--out", train).assertRefused("--force");
    assertThat(Table.read(train).has("lpd_m1")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR"})
  void theLocaleChangesNothing(String tag) {
    Object[] flags = {"--coding", "symmetric", "--method", "hierarchical", "--out", out, "--force"};
    String expected = fit(train, "cells(a) + relu(x, scale=0.5)", flags).assertOk().out();
    String predicted = Cli.run("predict", out, train).assertOk().out();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(fit(train, "cells(a) + relu(x, scale=0.5)", flags).assertOk().out())
          .isEqualTo(expected);
      assertThat(Cli.run("predict", out, train).assertOk().out()).isEqualTo(predicted);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void stanWritesAProgramItsDataAndAKey() throws IOException {
    Cli.run("stan", train, "--by", "cells(a) + relu(x)", "--out", out).assertOk();
    assertThat(out.resolve("stacking.stan")).hasSameTextualContentAs(Path.of("stan/additive.stan"));
    assertThat(Json.read(Files.readString(out.resolve("data.json"))).get("lpd")).hasSize(80);
    assertThat(out.resolve("key.json")).content().contains("m3", "north");
    Cli.run("stan", train, "--out", out).assertRefused("--force");
    Files.writeString(folder.resolve("key.json"), "{}");
    Cli.run("stan", train, "--out", folder, "--force").assertRefused("not even --force");
  }

  private Path file(String rows) throws IOException {
    return Files.writeString(folder.resolve("input.csv"), rows.replace('/', '\n') + "\n");
  }

  static Cli fit(Path table, String formula, Object... flags) {
    List<Object> args = new ArrayList<>(List.of("fit", table, "--by", formula, "--engine", "jvm"));
    args.addAll(List.of("--chains", 2, "--warmup", 100, "--draws", 100));
    args.addAll(List.of(flags));
    return Cli.run(args.toArray());
  }
}
