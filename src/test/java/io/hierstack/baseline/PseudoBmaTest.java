package io.hierstack.baseline;

import static io.hierstack.baseline.Examples.NEVER;
import static io.hierstack.baseline.Examples.ones;
import static io.hierstack.baseline.Examples.threeToOne;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.internal.math.Stats;
import org.junit.jupiter.api.Test;

class PseudoBmaTest {
  @Test
  void solvesTheWorkedExample() {
    assertThat(PseudoBma.weights(threeToOne(), ones(4)))
        .containsExactly(new double[] {16.0 / 17, 1.0 / 17}, within(1e-12));
    assertThat(Selection.weights(threeToOne(), ones(4))).containsExactly(1, 0);
    assertThat(Selection.weights(threeToOne(), new double[] {1, 0, 0, 3})).containsExactly(0, 1);
  }

  @Test
  void prefersTheModelThatIsImpossibleLeastOften() {
    double[][] lpd = {{NEVER, NEVER, NEVER, 0}, {0, 0, 0, NEVER}};
    assertThat(PseudoBma.weights(lpd, ones(4))).containsExactly(0, 1);
    assertThat(Selection.weights(lpd, ones(4))).containsExactly(0, 1);
  }

  @Test
  void theBootstrapMatchesItsIntegral() {
    // The last row's share b is beta(1, 3), and the odds on the first model are 4^(4(1 - 2b)).
    double integral = 0;
    for (int step = 0; step < 1000; step++) {
      double b = (step + 0.5) / 1000;
      integral += 3 * (1 - b) * (1 - b) / (1 + Math.pow(4, -4 * (1 - 2 * b))) / 1000;
    }
    double[] first = Stats.transpose(PseudoBma.bootstrap(threeToOne(), ones(4), 20_000, 1))[0];
    assertThat(Stats.mean(first))
        .isCloseTo(integral, within(4 * Stats.sd(first) / Math.sqrt(first.length)));
  }

  @Test
  void theBootstrapFollowsItsSeed() {
    double[][] replicates = PseudoBma.bootstrap(threeToOne(), ones(4), 5, 1);
    assertThat(PseudoBma.bootstrap(threeToOne(), ones(4), 5, 1)).isDeepEqualTo(replicates);
    assertThat(PseudoBma.bootstrap(threeToOne(), ones(4), 5, 2)[0]).isNotEqualTo(replicates[0]);
  }
}
