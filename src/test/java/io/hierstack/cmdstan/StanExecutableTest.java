package io.hierstack.cmdstan;

import static io.hierstack.cmdstan.Fixtures.BRIEF;
import static io.hierstack.cmdstan.Fixtures.THREE_ROWS;
import static io.hierstack.cmdstan.Fixtures.X;
import static io.hierstack.cmdstan.Fixtures.Y;
import static io.hierstack.cmdstan.Fixtures.logistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.testing.Stanc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("cmdstan")
class StanExecutableTest {
  private static double logit(int row, double alpha, double beta1, double beta2) {
    return alpha + beta1 * X[row][0] + beta2 * X[row][1];
  }

  private static double logLik(int row, double logit) {
    return Y[row] * logit - Math.log1p(Math.exp(logit));
  }

  private static Map<String, Object> changed(String name, Object value) {
    Map<String, Object> data = new HashMap<>(THREE_ROWS);
    data.put(name, value);
    return data;
  }

  @Test
  void drawsComeBackToFullPrecisionWithProgress() {
    List<Long> steps = new ArrayList<>();
    Draws draws = logistic().sample(THREE_ROWS, BRIEF, (stage, done, total) -> steps.add(done));
    assertThat(logistic().parameters()).containsExactly("alpha", "beta");
    assertThat(draws.chains()).isEqualTo(2);
    assertThat(draws.drawsPerChain()).isEqualTo(100);
    assertThat(steps).isSorted().hasSizeGreaterThan(100).endsWith(400L);
    double[] alpha = draws.column("alpha");
    double[][] beta = draws.variable("beta");
    double[] third = draws.column("log_lik.3");
    for (int s = 0; s < draws.size(); s++) {
      double expected = logLik(2, logit(2, alpha[s], beta[0][s], beta[1][s]));
      assertThat(third[s]).isCloseTo(expected, within(1e-13));
    }
  }

  @Test
  void theSeedFixesTheDrawsAndChainsDiffer() {
    double[][] first = logistic().sample(THREE_ROWS, BRIEF, Progress.NONE).byChain("alpha");
    assertThat(first[0]).isNotEqualTo(first[1]);
    assertThat(logistic().sample(THREE_ROWS, BRIEF, Progress.NONE).byChain("alpha"))
        .isDeepEqualTo(first);
    assertThat(logistic().sample(THREE_ROWS, BRIEF.withSeed(2), Progress.NONE).byChain("alpha")[0])
        .isNotEqualTo(first[0]);
  }

  @Test
  void logDensityAndGradientMatchTheFormulas() {
    double[] point = {0.3, -0.7, 0};
    double logDensity = 0;
    double[] gradient = new double[3];
    for (int i = 0; i < 3; i++) {
      logDensity -= point[i] * point[i] / (2 * 2.5 * 2.5);
      gradient[i] -= point[i] / (2.5 * 2.5);
    }
    for (int row = 0; row < 3; row++) {
      double logit = logit(row, point[0], point[1], point[2]);
      double residual = Y[row] - 1 / (1 + Math.exp(-logit));
      logDensity += logLik(row, logit);
      gradient[0] += residual;
      gradient[1] += residual * X[row][0];
      gradient[2] += residual * X[row][1];
    }
    LogDensityAtPoint found =
        logistic().diagnose(THREE_ROWS, Map.of("alpha", 0.3, "beta", new double[] {-0.7, 0}));
    assertThat(found.logDensity()).isCloseTo(logDensity, within(1e-14));
    assertThat(found.gradient()).hasSize(3);
    for (int i = 0; i < 3; i++) {
      assertThat(found.gradient()[i]).isCloseTo(gradient[i], withinPercentage(5e-4));
    }
  }

  @Test
  void aPartialPointIsRefusedNotFilledAtRandom() {
    assertThatThrownBy(() -> logistic().diagnose(THREE_ROWS, Map.of("alpha", 0.3)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no value for beta");
  }

  @Test
  void badDataIsRefusedInStansWords() {
    assertRefused(Map.of("N", 3), "variable does not exist", "name=P");
    assertRefused(changed("y", new int[] {1, 0, 2}), "is 2, but must be less than or equal to 1");
    assertRefused(changed("N", 3.0), "non-int");
    assertRefused(changed("P", 1), "mismatch in dimension", "logistic.stan', line 5");
    assertRefused(changed("X", new double[][] {{1, 1}, {1, 1}, {1, Double.NaN}}), "no starting");
  }

  @Test
  void brokenJsonIsRefused(@TempDir Path folder) throws IOException {
    Path broken = Files.writeString(folder.resolve("broken.json"), "{\"N\": [1,");
    assertThatThrownBy(
            () -> logistic().sampleInto(folder.resolve("out"), broken, BRIEF, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("JSON");
  }

  @Test
  void aSyntaxErrorNamesTheUsersFileAndLine(@TempDir Path folder) throws IOException {
    Path part = Files.writeString(folder.resolve("my part.stan"), "\nx ~ normal(0, 1);\n");
    Path main = folder.resolve("wrong [1].stan");
    Files.writeString(main, "model {\n#include \"my part.stan\"\n}\n");
    assertThatThrownBy(() -> CmdStan.require().compile(main, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(part.toString(), "'" + main + "', line 2", "not in scope");
  }

  @Test
  void theExampleDrawsNoWarning() throws IOException {
    assertThat(Stanc.check(Files.readString(Fixtures.LOGISTIC))).isEmpty();
    assertThat(Stanc.check("data { real x[2]; }")).contains("status 1");
  }

  private static void assertRefused(Map<String, Object> data, String... words) {
    assertThatThrownBy(() -> logistic().sample(data, BRIEF, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }
}
