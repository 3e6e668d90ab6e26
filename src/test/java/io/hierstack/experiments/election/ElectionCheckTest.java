package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.cli.Cli;
import io.hierstack.table.Table;
import io.hierstack.testing.Stanc;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("cmdstan")
class ElectionCheckTest {
  @Test
  void theStancAcceptsTheProgramWithoutAWarning() {
    assertThat(Stanc.check(SampledForecasts.program())).isEmpty();
  }

  @Test
  void theClosedFormAgreesWithCmdStanOnSimulatedPolls(@TempDir Path out) {
    JsonNode json =
        Cli.run("reproduce", "election-check", "--quick", "--out", out, "--json").json();

    assertThat(json.get("claims").findValuesAsText("verdict")).hasSize(2).doesNotContain("fails");
    Table forecasts = Table.read(out.resolve("results/forecasts.csv"));
    assertThat(forecasts.rowCount()).isGreaterThan(10);
    // The forecasts' sd is about 0.07, so 2,000 draws leave errors of about 0.002.
    for (String moment : new String[] {"mean", "sd"}) {
      assertThat(forecasts.column(moment + "_closed").numbers())
          .containsExactly(forecasts.column(moment + "_stan").numbers(), within(0.01));
    }
  }
}
