package io.hierstack.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuantileFinderTest {
  @Test
  void agreesWithSortingAtEveryMagnitudeAndWithTies() {
    Random random = new Random(1);
    double[] probabilities = {0, 0.05, 0.25, 0.5, 0.95, 1};
    for (int trial = 0; trial < 300; trial++) {
      double power = Math.exp(4 * random.nextGaussian());
      double[] values =
          random
              .doubles(1 + random.nextInt(200))
              .map(u -> random.nextInt(10) == 0 ? Math.rint(u) : Math.pow(u, power))
              .toArray();
      double[] expected =
          Arrays.stream(probabilities).map(p -> Stats.quantile(values, p)).toArray();
      assertThat(new QuantileFinder(values.length, probabilities).find(values))
          .containsExactly(expected, within(1e-15));
    }
  }
}
