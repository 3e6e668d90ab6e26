package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.testing.Simulated;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorWarningTest {
  @ParameterizedTest
  @CsvSource({"'intercept(mean=2, scale=0.3)', true", "1, false"})
  void jsonWarnsWhenTheWeightsRestOnThePrior(String formula, boolean rests, @TempDir Path folder) {
    Path table = folder.resolve("t.csv");
    Simulated.table(300, 2, 1).write(table);
    JsonNode json = Cli.run("fit", table, "--by", formula, "--engine", "jvm", "--json").json();
    assertThat(json.at("/prior_sensitivity/rests_on_prior").asBoolean()).isEqualTo(rests);
    assertThat(json.get("typed_warnings").findValuesAsText("code").contains("rests-on-prior"))
        .isEqualTo(rests);
    assertThat(json.get("warnings").toString().contains("on the prior")).isEqualTo(rests);
  }
}
