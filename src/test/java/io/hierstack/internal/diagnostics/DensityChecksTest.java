package io.hierstack.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Warning;
import io.hierstack.model.LogDensities;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DensityChecksTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-3, 0.02, 0.1, 0.3, 1, 1e4, 1e12})
  void shapeTellsLossesFromDensitiesInAnyUnits(double scale) {
    double[][] sound = simulate(scale, 0);
    assertThat(codes(sound)).isEmpty();
    assertThat(codes(times(-1, sound[0]), times(-1, sound[1])))
        .containsExactly("losses-as-densities");
    assertThat(codes(times(-2, sound[0]), times(-2, sound[1])))
        .containsExactly("losses-as-densities");
    assertThat(codes(sound[0], times(-1, sound[1]))).containsExactly("losses-as-densities");
    assertThat(codes(sound[0], Arrays.stream(sound[1]).map(lpd -> lpd + Math.log(25)).toArray()))
        .containsExactly("different-scales");
    assertThat(codes(simulate(scale, 2))).isEmpty();
  }

  @Test
  void realTablesDrawNoWarning() {
    for (String file :
        List.of("wells/train.csv", "ames/train.csv", "predictions/flights-lpd.csv.gz")) {
      assertThat(LogDensities.of(Table.read(Path.of("testdata", file))).warnings()).isEmpty();
    }
  }

  /**
   * A true model, a biased one, one far too wide, and one that is too wide and ignores the input.
   */
  private static double[][] simulate(double scale, double heteroscedasticity) {
    Random random = new Random(1);
    double[][] lpd = new double[4][200];
    for (int row = 0; row < 200; row++) {
      double sd = scale * Math.pow(random.nextDouble(), heteroscedasticity);
      double mean = 10 * sd * random.nextGaussian();
      double y = mean + sd * random.nextGaussian();
      lpd[0][row] = Predictive.normal(mean, sd).logDensity(y);
      lpd[1][row] = Predictive.normal(mean + 0.3 * sd, 1.1 * sd).logDensity(y);
      lpd[2][row] = Predictive.normal(mean, 8 * scale).logDensity(y);
      lpd[3][row] = Predictive.normal(0, 12 * scale).logDensity(y);
    }
    return lpd;
  }

  private static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  private static List<String> codes(double[]... scores) {
    List<String> models = List.of("a", "b", "c", "d").subList(0, scores.length);
    return DensityChecks.of(models, scores, false).stream().map(Warning::code).toList();
  }
}
