package io.hierstack.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.internal.math.Seeds;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class SeparationTest {
  private static final double NEVER = Double.NEGATIVE_INFINITY;

  @Test
  void integratesThePapersToyExactly() {
    double d = 0.01;
    double[][] lpd = {
      {Math.log((1 - d) / 4), Math.log(d / 2)}, {Math.log(d / 4), Math.log((1 - d) / 2)}
    };
    Separation toy = Separation.of(lpd, new double[] {0.75, 0.25});
    assertThat(toy.winningShares()).containsExactly(0.75, 0.25);
    assertThat(toy.stackingWeights()[0]).isCloseTo(0.755, within(5e-4));
    double margin = toy.margin(0);
    assertThat(margin).isCloseTo(Math.log(99), within(1e-12));
    assertThat(toy.epsilon(margin)).isZero();
    assertThat(toy.epsilon(margin + 0.01)).isOne();
    assertThat(toy.zeroWeightShareBound(margin)).isCloseTo(1.0 / 99, within(1e-12));
    double entropy = -0.75 * Math.log(0.75) - 0.25 * Math.log(0.25);
    assertThat(toy.stackingGainBound(margin)).isCloseTo(margin / 4 - entropy, within(1e-12));
    assertThat(toy.stackingGain()).isCloseTo(margin / 4 - entropy - Math.log(0.99), within(1e-9));
    assertThat(toy.varyingGainCeiling()).isCloseTo(entropy + Math.log(0.99), within(1e-9));
    assertThat(toy.varyingGainBound(new String[] {"left", "right"}))
        .isCloseTo(-Math.log(0.75), within(1e-12));
    assertThat(toy.varyingGainBound(new String[] {"same", "same"})).isZero();
  }

  @Test
  void splitsTies() {
    Separation tied = Separation.of(new double[][] {{-1, -1}, {-1, -3}});
    assertThat(tied.winningShares()).containsExactly(0.75, 0.25);
    assertThat(tied.epsilon(1)).isEqualTo(0.5);
    assertThat(tied.margin(0.5)).isEqualTo(2);
  }

  @Test
  void givesNoNanForImpossibleRowsOrOneModel() {
    for (double[][] lpd :
        new double[][][] {{{0, NEVER}, {NEVER, 0}}, {{0, 0}, {NEVER, NEVER}}, {{-1, -2}}}) {
      Separation s = Separation.of(lpd);
      double margin = s.margin(0.1);
      assertThat(
              Arrays.asList(
                  s.zeroWeightShareBound(margin),
                  s.stackingGainBound(margin),
                  s.stackingGain(),
                  s.varyingGainCeiling(),
                  s.varyingGainBound(new String[] {"a", "a"})))
          .noneMatch(value -> value.isNaN());
    }
  }

  @Test
  void theBoundsHoldForAModelThatWinsNarrowlyAndLosesBadly() {
    Separation s = Separation.of(new double[][] {{-1, -1, -1, -1}, {-0.95, -6, -6, -6}});
    assertThat(s.stackingWeights()).containsExactly(1, 0);
    assertThat(s.zeroWeightShareBound(4)).isCloseTo(0.25 + 0.75 * Math.exp(-4), within(1e-12));
    assertThat(s.stackingGainBound(4)).isNegative();
  }

  @Test
  void theBoundsHoldOnAnyTable() {
    int unweighted = 0;
    int informative = 0;
    for (int seed = 0; seed < 400; seed++) {
      UniformRandomProvider random = Seeds.stream(seed);
      double[][] lpd = new double[2 + random.nextInt(4)][3 + random.nextInt(30)];
      for (double[] model : lpd) {
        double spread = Math.pow(10, random.nextDouble(-1, 2));
        double step = random.nextBoolean() ? 1 : 1e-6;
        Arrays.setAll(model, i -> -step * Math.rint(spread * random.nextDouble() / step));
      }
      Separation s = Separation.of(lpd, random.doubles(lpd[0].length, 0.1, 1).toArray());
      for (double margin : new double[] {0, 0.1, 0.5, 1, 2, 4, 10}) {
        assertThat(s.stackingGain()).isGreaterThan(s.stackingGainBound(margin) - 1e-8);
        informative += s.stackingGainBound(margin) > 0 ? 1 : 0;
        for (int k = 0; k < lpd.length; k++) {
          if (s.stackingWeights()[k] == 0) {
            assertThat(s.winningShares()[k]).isLessThan(s.zeroWeightShareBound(margin) + 1e-8);
            unweighted++;
          }
        }
      }
    }
    assertThat(Math.min(unweighted, informative)).isGreaterThan(20);
  }

  @Test
  void theBoundsHoldOnWellSeparatedRows() {
    for (int seed = 0; seed < 50; seed++) {
      UniformRandomProvider random = Seeds.stream(seed);
      double[][] lpd = new double[2 + random.nextInt(4)][40];
      for (int i = 0; i < 40; i++) {
        for (double[] model : lpd) {
          model[i] = -8 - random.nextDouble();
        }
        lpd[random.nextInt(lpd.length)][i] = 0;
      }
      Separation s = Separation.of(lpd);
      assertThat(s.stackingWeights()).containsExactly(s.winningShares(), within(0.005));
      assertThat(s.stackingGain()).isGreaterThanOrEqualTo(s.stackingGainBound(8));
    }
  }
}
