package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.internal.math.Seeds;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;

class StatesTest {
  // Scaled, the states are (0, 0, 1), (0.5, 0, 1) and (1, 1, 0): the first two correlate by
  // sqrt(3) / 2, and the third negatively with both.
  private final States states =
      new States(
          List.of("A", "B", "C"),
          new double[] {10, 10, 20},
          new double[][] {{2, 4, 6}, {-1, -1, 0}, {50, 50, 30}});

  @Test
  void omegaClipsAtZeroAndMixesWithOnes() {
    double alike = 0.75 * Math.sqrt(3) / 2 + 0.25;

    assertThat(states.omega().data)
        .containsExactly(
            new double[] {1, alike, 0.25, alike, 1, 0.25, 0.25, 0.25, 1}, within(1e-12));
  }

  @Test
  void covarianceGivesTheNationUnitVariance() {
    DMatrixRMaj covariance = states.covariance();
    double[] shares = {0.25, 0.25, 0.5};
    double national = 0;
    for (int i = 0; i < 9; i++) {
      national += shares[i / 3] * shares[i % 3] * covariance.get(i);
    }

    assertThat(national).isCloseTo(1, within(1e-12));
    assertThat(covariance.get(0, 2) / covariance.get(0, 0)).isCloseTo(0.9 * 0.25, within(1e-12));
  }

  @Test
  void omegaIsACorrelationMatrixWithFarMoreStatesThanTraits() {
    for (int seed = 0; seed < 5; seed++) {
      double[][] traits = new double[9][];
      for (int t = 0; t < traits.length; t++) {
        traits[t] = Seeds.stream(seed, t).doubles(51).toArray();
      }

      DMatrixRMaj omega = Omega.of(traits);

      assertThat(MatrixFeatures_DDRM.isPositiveDefinite(omega)).isTrue();
      assertThat(IntStream.range(0, 51).mapToObj(s -> omega.get(s, s))).containsOnly(1.0);
    }
  }
}
