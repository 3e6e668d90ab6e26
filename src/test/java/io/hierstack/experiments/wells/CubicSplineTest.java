package io.hierstack.experiments.wells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.internal.math.Stats;
import org.junit.jupiter.api.Test;

class CubicSplineTest {
  @Test
  void withoutKnotsItIsTheBernsteinBasis() {
    double[][] byRow = Stats.transpose(CubicSpline.basis(new double[] {0, 0.5, 1}, new double[0]));
    assertThat(byRow).isDeepEqualTo(new double[][] {{0, 0, 0}, {0.375, 0.375, 0.125}, {0, 0, 1}});
  }

  @Test
  void onEvenKnotsItIsTheCardinalSpline() {
    double[][] byRow =
        Stats.transpose(CubicSpline.basis(new double[] {0, 3, 6}, new double[] {1, 2, 3, 4, 5}));
    assertThat(byRow[1])
        .containsExactly(new double[] {0, 0, 1.0 / 6, 4.0 / 6, 1.0 / 6, 0, 0, 0}, within(1e-12));
  }

  @Test
  void tiedKnotsStillSumToOne() {
    double[][] byRow =
        Stats.transpose(CubicSpline.basis(new double[] {0, 2, 2.5, 4}, new double[] {1, 2, 2, 3}));
    for (int row = 1; row < byRow.length; row++) {
      assertThat(Stats.sum(byRow[row])).isCloseTo(1, within(1e-12));
    }
  }
}
