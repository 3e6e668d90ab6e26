package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws that are easy to misread. In a command, @ stands for the folder of such inputs. */
class LooFaultsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @warmup-rows/draws.csv                   | -25.6 | 200 | warmup-dropped
          @coda-files/CODAchain1.txt               | -25.6 | 200 |
          @arviz-all-groups/a.csv --variable y     | -25.6 | 200 |
          @arviz-all-groups/a.csv                  | -25.6 | 200 |
          @underscore-indexes/one.csv              | -25.6 | 200 |
          @underscore-indexes/two.csv              | -25.6 | 200 |
          @long-draws/draws.csv                    | -25.6 | 200 |
          @long-draws/draws.csv --decimal comma    | -25.6 | 200 | unused-flag
          @folder-with-diagnostics/run             | -29.8 | 200 | files-skipped
          @two-outcomes/draws.csv --variable y1,y2 | -44.0 | 200 | high-pareto-k
          @tied-tail/draws.csv                     |  -7.3 | 200 | no-pareto-k
          @two-valued-likelihood/draws.csv         |  -7.5 | 200 | tied-tail
          @transposed-draws/draws.csv              | -93.7 |  60 | transposed
          @weighted-draws/draws.csv                | -28.9 | 400 | weighted-draws
          """)
  void scoresWithOnlyTheDueWarning(String command, double elpd, int draws, String code) {
    JsonNode result = loo(command + " --json").json();
    assertThat(result.get("elpd_loo").asDouble()).isCloseTo(elpd, within(0.05));
    assertThat(result.get("draws").asInt()).isEqualTo(draws);
    assertThat(codes(result)).isEqualTo(code == null ? List.of() : List.of(code));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @predictions-as-log-likelihood/draws.csv --variable y | no group log_likelihood
          @predictions-as-log-likelihood/draws.csv --variable posterior_predictive/y | no log-lik
          @summed-log-likelihood/a.csv                  | one element for each observation
          @underscore-indexes/one.csv --variable log_lik_1 | one element for each observation
          @pointwise-results-as-draws/pointwise.csv     | column lpd_NAME
          @folder-with-diagnostics/run/*profile*        | hold no draws
          @two-outcomes/draws.csv --variable y1,y1      | named twice
          @two-outcomes/draws.csv --variable b=y1       | names no --model
          @long-draws/draws.csv --key id                | Add --data
          --model a=@different-index-sets/a.csv --model b=@different-index-sets/b.csv | [3]; only
          """)
  void refuses(String command, String reason) {
    loo(command).assertRefused(reason);
  }

  @Test
  void predictionsAreNotOfferedAsALogLikelihood() {
    assertThat(loo("@predictions-as-log-likelihood/draws.csv").err())
        .contains("pm.compute_log_likelihood")
        .doesNotContain("--variable", "'y'");
  }

  @Test
  void eachModelNamesItsOwnVariable() {
    JsonNode models =
        loo("--model a=@two-outcomes/draws.csv --model b=@two-outcomes/draws.csv --variable y2"
                + " --variable a=y1 --json")
            .json()
            .get("models");
    assertThat(models.findValuesAsText("name")).containsExactly("b", "a");
    assertThat(models.get(1).get("elpd_loo").asDouble()).isCloseTo(-25.6, within(0.05));
  }

  @Test
  void namedColumnsArePairedByName() {
    JsonNode behind =
        loo("--model a=@labels-in-another-order/a.csv --model b=@labels-in-another-order/b.csv --json")
            .json()
            .at("/models/1");
    assertThat(behind.get("elpd_diff").asDouble()).isCloseTo(-6, within(1e-9));
    assertThat(behind.get("se_diff").asDouble()).isCloseTo(0, within(1e-9));
  }

  @Test
  void aMatrixKeepsItsFilesOrderAndSaysSo() {
    Path out = folder.resolve("table.csv");
    Cli run =
        loo("--model matrix=@matrix-in-row-order/matrix.csv --model vector=@matrix-in-row-order/vector.csv"
                + " --data @matrix-in-row-order/data.csv --out "
                + out)
            .assertOk();
    assertThat(run.err()).contains("3 x 4 matrix, flattened row by row");
    assertThat(Table.read(out).column("lpd_matrix").numbers())
        .isEqualTo(Table.read(out).column("lpd_vector").numbers());
  }

  @Test
  void aMissingJacobianGetsAWarningAndNoVerdict() {
    Path out = folder.resolve("table.csv");
    JsonNode result =
        loo("--model raw=@log-outcome-without-jacobian/raw.csv"
                + " --model logged=@log-outcome-without-jacobian/logged.csv --json"
                + " --data @log-outcome-without-jacobian/data.csv --out "
                + out)
            .json();
    assertThat(result.get("warnings").toString()).contains("Jacobian");
    assertThat(result.at("/verdict/answer").asText()).isEqualTo("withheld");
    Table table = Table.read(out);
    double corrected =
        Stats.sum(table.column("lpd_logged").numbers())
            - Arrays.stream(table.column("y").numbers()).map(Math::log).sum();
    assertThat(corrected - Stats.sum(table.column("lpd_raw").numbers()))
        .isCloseTo(-1.4, within(0.05));
  }

  @Test
  void tiedTailsAreLeftUnsmoothed() {
    assertThat(pointwise("tied-tail"))
        .containsExactly(new double[] {-1.640, -2.565, -3.115}, within(5e-4));
    assertThat(pointwise("two-valued-likelihood")[3]).isCloseTo(-0.698, within(5e-4));
    assertThat(loo("@two-valued-likelihood/draws.csv").err())
        .contains("tied")
        .doesNotContainIgnoringCase("refit");
  }

  private double[] pointwise(String fault) {
    Path out = folder.resolve(fault + ".csv");
    loo("@" + fault + "/draws.csv --pointwise " + out).assertOk();
    return Table.read(out).column("elpd_loo").numbers();
  }

  private static List<String> codes(JsonNode result) {
    return result.get("typed_warnings").findValuesAsText("code");
  }

  private static Cli loo(String command) {
    return Cli.run(
        Stream.of(("loo " + command).replace("@", "testdata/faults/").split(" +")).toArray());
  }
}
