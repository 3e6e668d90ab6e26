package io.hierstack.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.nuts.LogDensity;
import org.junit.jupiter.api.Test;

class LaplaceTest {
  /** x is normal(3, 1), and y is normal(2x, 0.1). */
  private static final LogDensity RIDGE =
      new LogDensity() {
        @Override
        public int dimension() {
          return 2;
        }

        @Override
        public double evaluate(double[] at, double[] gradient) {
          double z = (at[1] - 2 * at[0]) / 0.1;
          gradient[0] = 3 - at[0] + 20 * z;
          gradient[1] = -10 * z;
          return -(Math.pow(at[0] - 3, 2) + z * z) / 2;
        }
      };

  @Test
  void turnsANormalIntoAStandardNormal() {
    Laplace laplace = Laplace.climb(RIDGE, new double[] {-5, 40});
    assertThat(laplace.centre()).containsExactly(new double[] {3, 6}, within(1e-4));

    double[] gradient = new double[2];
    assertThat(laplace.whiten(RIDGE).evaluate(new double[] {1, -2}, gradient))
        .isCloseTo(-2.5, within(1e-3));
    assertThat(gradient).containsExactly(new double[] {-1, 2}, within(1e-3));
  }
}
