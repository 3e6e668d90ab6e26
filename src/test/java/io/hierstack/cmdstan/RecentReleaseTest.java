package io.hierstack.cmdstan;

import static io.hierstack.cmdstan.Fixtures.BRIEF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.testing.TestTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver and the reader against Prophet's forecasting model, as CmdStan 2.37 built it. */
@Tag("cmdstan")
class RecentReleaseTest {
  private static final int DAYS = 40;

  private final Path file = TestTools.file("prophet-1.5.0/prophet/stan_model/prophet_model.bin");
  private final StanExecutable prophet =
      Fixtures.executable(Host.current(), file, "k", "m", "delta", "sigma_obs", "beta");
  private final double[] time = IntStream.range(0, DAYS).mapToDouble(i -> i / 40.0).toArray();

  /** The line 1 + 2t, plus and minus 0.1 in turn, with no seasons and next to no changes. */
  private Map<String, Object> line() {
    Map<String, Object> data = new HashMap<>();
    data.putAll(Map.of("T", DAYS, "K", 1, "S", 1, "trend_indicator", 0, "tau", 0.001));
    data.putAll(Map.of("t", time, "cap", new double[DAYS], "X", new double[DAYS][1]));
    data.putAll(Map.of("t_change", new double[] {0.5}, "sigmas", new double[] {1}));
    data.putAll(Map.of("s_a", new double[] {1}, "s_m", new double[] {0}));
    double[] y = new double[DAYS];
    Arrays.setAll(y, i -> 1 + 2 * time[i] + (i % 2 == 0 ? 0.1 : -0.1));
    data.put("y", y);
    return data;
  }

  @Test
  void recoversTheLine() {
    Draws draws = prophet.sample(line(), BRIEF.withWarmup(300).withDraws(300), Progress.NONE);
    assertThat(draws.size()).isEqualTo(600);
    assertThat(draws.columnsOf("trend")).hasSize(DAYS);
    assertThat(Arrays.stream(draws.column("k")).average().orElseThrow()).isCloseTo(2, within(0.05));
    assertThat(Arrays.stream(draws.column("m")).average().orElseThrow()).isCloseTo(1, within(0.05));
  }

  @Test
  void evaluatesAPointWithTheJacobian() {
    double[] zero = {0};
    LogDensityAtPoint found =
        prophet.diagnose(
            line(), Map.of("k", 2.0, "m", 1.0, "delta", zero, "sigma_obs", 0.1, "beta", zero));
    double priors = -4 / 50.0 - 1 / 50.0 - 0.01 / 0.5;
    double likelihood = -DAYS * (0.5 + Math.log(0.1));
    assertThat(found.logDensity()).isCloseTo(priors + likelihood + Math.log(0.1), within(1e-11));
    // By log sigma: the residuals cancel the likelihood's share, leaving the prior and Jacobian.
    assertThat(found.gradient()).hasSize(5);
    assertThat(found.gradient()[3]).isCloseTo(1 - 0.01 / 0.25, within(1e-6));
  }

  @Test
  void itsRefusalsAreRecognised(@TempDir Path folder) throws IOException {
    Map<String, Object> data = line();
    data.put("sigmas", new double[] {-1});
    assertThatThrownBy(() -> prophet.sample(data, BRIEF, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("no starting point", "Scale parameter");
    data.remove("tau");
    assertThatThrownBy(() -> prophet.sample(data, BRIEF, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("name=tau");
    Path broken = Files.writeString(folder.resolve("broken.json"), "{\"T\": [1,");
    assertThatThrownBy(
            () -> prophet.sampleInto(folder.resolve("out"), broken, BRIEF, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("JSON");
  }
}
