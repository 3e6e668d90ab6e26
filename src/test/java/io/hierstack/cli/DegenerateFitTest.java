package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that leave little to learn still fit, and no NaN reaches any output. */
class DegenerateFitTest {
  private static final Table TABLE =
      Simulated.table(30, 2, 1)
          .with("same", Simulated.column(30, i -> 0.1))
          .with("id", Simulated.column(30, i -> i));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "relu(same, x); same is constant",
        "gp(same); same is constant",
        "gp(same, basis=8); same is constant",
        "cells(same); one level",
        "relu(b); Saved",
        "cells(id); Saved"
      })
  void degenerateCovariates(String formula, String said) throws IOException {
    assertThat(fitAndPredict(TABLE, formula, "hierarchical")).contains(said);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hierarchical",
        "complete-pooling",
        "no-pooling",
        "selection",
        "pseudo-bma",
        "pseudo-bma-plus"
      })
  void degenerateDensities(String method) throws IOException {
    Table equal = TABLE.with("lpd_m2", TABLE.column("lpd_m1").numbers());
    Table impossible = Simulated.withWinners(Simulated.table(30, 0, 1), i -> 0, new Random(1));
    Table hopeless = TABLE.with("lpd_m2", Simulated.column(30, i -> Double.NEGATIVE_INFINITY));
    Table distant = TABLE.with("lpd_m1", Simulated.column(30, i -> -1e5 - i));
    for (Table table : List.of(equal, hopeless, distant, TABLE.rows(new int[] {3}))) {
      fitAndPredict(table, "cells(a) + linear(x)", method);
    }
    if (!method.startsWith("pseudo-bma")) {
      fitAndPredict(impossible, "cells(a) + linear(x)", method);
    }
  }

  @Test
  void veryFewDraws() {
    Path file = folder.resolve("t.csv");
    TABLE.write(file);
    for (int draws : new int[] {1, 3, 20}) {
      Cli run =
          Cli.run(
              "fit",
              file,
              "--by",
              "cells(a)",
              "--engine",
              "jvm",
              "--chains",
              1,
              "--warmup",
              20,
              "--draws",
              draws,
              "--out",
              folder.resolve("fit"),
              "--force");
      assertThat(run.assertOk().out() + run.err()).doesNotContain("NaN").contains("--draws");
    }
  }

  private String fitAndPredict(Table table, String formula, String method) throws IOException {
    Path file = folder.resolve("t.csv");
    Path out = folder.resolve("fit");
    table.write(file);
    Cli fit = FitCommandTest.fit(file, formula, "--method", method, "--out", out, "--force");
    String said = fit.assertOk().out() + fit.err();
    String predicted = Cli.run("predict", out, file).assertOk().out();
    assertThat(said + predicted + Files.readString(out.resolve("loo.csv")))
        .doesNotContain("NaN", "NA");
    assertThat(out.resolve("fit.json")).content().doesNotContain("NaN", "null");
    return said;
  }
}
