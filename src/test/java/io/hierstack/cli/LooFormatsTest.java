package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code loo} on the files that Python and R save. */
class LooFormatsTest {
  private static final Path FILES = Path.of("testdata/formats/draws");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arviz-labels.nc", "datatree-chunks.nc", "numpy-3d-fortran.npy", "numpy-compressed.npz",
        "frame-polars.parquet", "r-draws-array.rds", "r-psis-loo.rds", "r-workspace.RData"
      })
  void agreesWithRUnderAnyName(String name) throws IOException {
    Path copy = Files.copy(FILES.resolve(name), folder.resolve("draws.txt"));
    Path out = folder.resolve("pointwise.csv");
    JsonNode result = Cli.run("loo", copy, "--pointwise", out, "--json").json();
    assertThat(result.get("typed_warnings").findValuesAsText("code")).isSubsetOf("high-pareto-k");
    Table expected = Table.read(FILES.resolve(name.replaceFirst("\\..*", ".loo.csv")));
    Table found = Table.read(out);
    // loo 2.5 does not keep r_eff in its results.
    for (String column :
        List.of("elpd_loo", "pareto_k", name.contains("loo") ? "elpd_loo" : "r_eff")) {
      assertThat(found.column(column).numbers())
          .containsExactly(expected.column(column).numbers(), within(1e-8));
    }
    assertThat(found.has("label")).isEqualTo(expected.has("label"));
    if (found.has("label")) {
      assertThat(found.column("label").texts()).isEqualTo(expected.column("label").texts());
    }
  }

  @Test
  void dataComeFromArvizsGroups() {
    Path file = FILES.resolve("same/groups.nc");
    Path out = folder.resolve("table.csv");
    Cli.run("loo", "--model", "m=" + file, "--data", file, "--out", out).assertOk();
    Table table = Table.read(out);
    assertThat(table.columnNames())
        .containsExactlyInAnyOrder(
            "day", "wet", "X_0", "X_1", "y", "lpd_m", "pareto_k_m", "pareto_k_limit_m");
    assertThat(table.column("day").texts()).contains("2020-02-29").endsWith("2020-03-03");
    assertThat(table.column("X_1").numbers()).containsExactly(1, 3, 5, 7, 9, 11);
    assertThat(table.column("wet").texts()).startsWith("TRUE", "TRUE", "TRUE", "FALSE");
  }

  @Test
  void coordinatesPairTheRowsOfData() {
    Table expected = Table.read(FILES.resolve("arviz-labels.loo.csv"));
    Path data = folder.resolve("data.csv");
    Path out = folder.resolve("table.csv");
    expected.rows(new int[] {3, 1, 4, 11, 5, 9, 2, 6, 0, 8, 7, 10}).write(data);
    Cli.run("loo", FILES.resolve("arviz-labels.nc"), "--data", data, "--out", out).assertOk();
    assertThat(Table.read(out).column("lpd_model").numbers())
        .containsExactly(Table.read(data).column("elpd_loo").numbers(), within(1e-8));
  }

  @Test
  void finishedScoresAreChosenByNameAndCannotBeRegrouped() {
    Path results = FILES.resolve("same/results.RData");
    JsonNode folds = Cli.run("loo", results, "--variable", "folds", "--json").json();
    assertThat(folds.get("elpd_loo").asDouble()).isEqualTo(-21);
    assertThat(folds.get("warnings")).isEmpty();
    Cli.run("loo", results).assertRefused("folds, psis", "--variable");
    Cli.run("loo", results, "--variable", "psis", "--holdout").assertRefused("needs draws");
  }

  @Test
  void whatHoldsNoLogLikelihoodGetsARecipe() {
    Cli.run("loo", FILES.resolve("arviz-no-log-likelihood.nc"), "--variable", "y")
        .assertRefused("pm.compute_log_likelihood");
    Cli.run("loo", FILES.resolve("same/brmsfit.rds")).assertRefused("saveRDS(log_lik(fit)");
    Cli.run("loo", FILES.resolve("same/pickle.npy")).assertRefused("pickled", "np.save");
  }
}
