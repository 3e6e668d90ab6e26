package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.draws.SamplerSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChainRequestTest {
  private static final SamplerSettings SETTINGS = SamplerSettings.defaults().withDraws(2);
  private static final ChainRequest CHAIN =
      new ChainRequest(3, SETTINGS, false, OptionalDouble.empty());
  private static final String COMPLETE =
      """
      #     num_warmup = 1000 (Default)
      # id = 3
      #   seed = 1
      lp__,x
      -1,0.5
      -2,0.25
      #                0.1 seconds (Total)
      """;

  @TempDir Path folder;

  @Test
  void composesArgumentsInAnOrderThatCmdStanTakes() {
    assertThat(String.join(" ", CHAIN.arguments("data.json", 17)))
        .isEqualTo(
            "id=3 random seed=1 data file=data.json output file=chain-3.csv sig_figs=17 refresh=10"
                + " profile_file=profile-3.txt method=sample num_samples=2 num_warmup=1000 adapt"
                + " engaged=1 delta=0.9 algorithm=hmc engine=nuts max_depth=10");
    assertThat(
            new ChainRequest(1, SETTINGS.withWarmup(0), false, OptionalDouble.empty())
                .arguments("d", 9))
        .contains("engaged=0");
    assertThat(new ChainRequest(1, SETTINGS, true, OptionalDouble.empty()).arguments("d", 9))
        .endsWith("num_warmup=0", "adapt", "engaged=0", "algorithm=fixed_param");
  }

  @Test
  void distrustsTheOutput() throws IOException {
    verify(COMPLETE);
    assertRejected("", "Chain 3 wrote 0 of 2 draws");
    assertRejected(COMPLETE.substring(0, COMPLETE.indexOf("25")), "no closing lines");
    assertRejected(COMPLETE.replace("-2,0.25", "-2"), "1 of 2 draws");
    assertRejected(COMPLETE.replace("seed = 1", "seed = 5"), "asked for seed = 1, but reports 5");
  }

  private void assertRejected(String content, String message) {
    assertThatThrownBy(() -> verify(content)).hasMessageContaining(message);
  }

  private void verify(String content) throws IOException {
    Files.writeString(folder.resolve(CHAIN.fileName()), content);
    CHAIN.verify(folder, new Outcome(0, List.of(), List.of()));
  }

  @Test
  void gammaStaysInsideTheAdaptGroup() {
    assertThat(new ChainRequest(1, SETTINGS, false, OptionalDouble.of(0.2)).arguments("d", 9))
        .containsSubsequence("adapt", "gamma=0.2", "algorithm=hmc");
  }
}
