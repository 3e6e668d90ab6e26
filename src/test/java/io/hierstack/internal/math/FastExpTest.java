package io.hierstack.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FastExpTest {
  @Test
  void staysWithinItsStatedError() {
    double[] x = new Random(1).doubles(100_000, -60, 60).toArray();
    double[] out = new double[x.length];
    FastExp.exp(x, out, x.length);
    assertThat(
            IntStream.range(0, x.length)
                .mapToDouble(i -> Math.abs(out[i] / Math.exp(x[i]) - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-12);
  }

  @Test
  void handlesTheExtremes() {
    double[] x = {0, Double.NEGATIVE_INFINITY, -1e300, 1e300, Double.NaN};
    double[] out = new double[x.length];
    FastExp.exp(x, out, x.length);
    assertThat(out).isEqualTo(new double[] {1, 0, 0, Double.POSITIVE_INFINITY, Double.NaN});
  }
}
