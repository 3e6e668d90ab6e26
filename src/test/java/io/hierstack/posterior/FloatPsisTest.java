package io.hierstack.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.kernel.Simd;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PSIS on vector loops, against the one that is held to R's loo. */
class FloatPsisTest {
  @BeforeAll
  static void needsVectors() {
    assertThat(Simd.isAvailable()).as("whether the vector kernel loads").isTrue();
  }

  @ParameterizedTest
  @CsvSource({"2, 1000, -0.3", "4, 251, 0.95", "1, 43, 0", "3, 171, 0.5", "2, 128, 0"})
  void agreesAtEverySpreadAndSkew(int chains, int drawsPerChain, double memory) {
    Random random = new Random(1);
    FloatPsis floats = new FloatPsis(Simd.loops(), chains, drawsPerChain);
    Psis doubles = new Psis(chains, drawsPerChain);
    int scored = 0;
    for (int trial = 0; trial < 60; trial++) {
      double sd = 0.3 * Math.pow(10, -trial % 6);
      double skew = random.nextDouble(-0.4, 0.4);
      float[] x = new float[chains * drawsPerChain];
      double z = 0;
      for (int s = 0; s < x.length; s++) {
        z = memory * z + Math.sqrt(1 - memory * memory) * random.nextGaussian();
        x[s] = (float) (0.5 * Math.expm1(sd * Math.expm1(skew * z) / skew));
      }
      double[] likelihoods = IntStream.range(0, x.length).mapToDouble(s -> 0.5 + x[s]).toArray();
      Optional<Loo.Point> found = floats.score(0.5, x, -3);
      found.ifPresent(point -> assertAgree(point, doubles.scoreLikelihoods(likelihoods, -3), sd));
      scored += found.isPresent() ? 1 : 0;
    }
    assertThat(scored).isGreaterThan(50);
  }

  @Test
  void leavesFlatAndWildRowsToDoubles() {
    FloatPsis psis = new FloatPsis(Simd.loops(), 2, 100);
    float[] x = new float[200];
    Arrays.fill(x, 0.25f);
    assertThat(psis.score(0.5, x, 0)).isEmpty();
    Random random = new Random(1);
    for (int s = 0; s < x.length; s++) {
      x[s] = random.nextFloat(0.4f, 0.6f);
    }
    assertThat(psis.score(0, x, 0)).isPresent();
    x[7] = 1e-12f;
    assertThat(psis.score(0, x, 0)).isEmpty();
  }

  private static void assertAgree(Loo.Point found, Loo.Point expected, double sd) {
    assertThat(found.elpd()).isCloseTo(expected.elpd(), within(1e-6 * sd));
    assertThat(found.pLoo()).isCloseTo(expected.pLoo(), within(1e-6 * sd));
    assertThat(found.paretoK()).isCloseTo(expected.paretoK(), within(1e-4));
    assertThat(found.rEff()).isCloseTo(expected.rEff(), within(1e-4));
    assertThat(found.mcse()).isCloseTo(expected.mcse(), within(1e-4 * expected.mcse()));
  }
}
