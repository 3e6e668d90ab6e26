package io.hierstack.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.jvm.JvmEngine;
import io.hierstack.internal.math.Stats;
import io.hierstack.kernel.FloatLoops;
import io.hierstack.kernel.Simd;
import io.hierstack.model.Coding;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The weight pass on vector loops, against the one in double precision. */
class SoftmaxDrawsTest {
  private static final int DRAWS = 43;
  private static final int ROWS = 40;

  @BeforeAll
  static void needsVectors() {
    assertThat(Simd.isAvailable()).as("whether the vector kernel loads").isTrue();
  }

  @ParameterizedTest
  @EnumSource(Coding.class)
  void agreesOnEveryLinearTermWithNewLevelsGapsAndOutliers(Coding coding) {
    String formula =
        Simulated.EVERY_TERM.stream()
            .filter(term -> !term.startsWith("gp(t"))
            .collect(Collectors.joining(" + "));
    Table table = Simulated.table(ROWS, 3, 1);
    Problem problem = Simulated.problem(table, formula, coding, false);
    SamplerSettings brief =
        SamplerSettings.defaults().withChains(1).withWarmup(30).withDraws(DRAWS).withMaxDepth(3);
    Draws draws = new JvmEngine().sample(problem, brief, Progress.NONE);
    WeightSource source = new Predictor(problem.model(), draws, 1).source();

    double[] x = table.column("x").numbers();
    x[0] = 1e4;
    x[1] = 4;
    String[] levels = new String[ROWS];
    Arrays.setAll(levels, i -> i % 2 == 0 ? "north" : "west");
    double[][] absent = new double[3][];
    Arrays.setAll(absent, k -> Simulated.column(ROWS, i -> i % 7 == k + 2 ? 1 : 0));
    Inputs inputs = problem.model().inputs(table.with("x", x).with("a", levels)).without(absent);

    SoftmaxDraws.Softmax softmax = source.linear().orElseThrow().new Softmax(Simd.loops());
    int inFloats = 0;
    for (int i = 0; i < ROWS; i++) {
      Inputs row = inputs.select(new int[] {i});
      double[][][] expected = new double[1][3][DRAWS];
      source.fill(row, expected, new double[2][DRAWS]);
      WeightPass.renormalise(expected[0], row.absent(), 0);
      Optional<WeightFloats> found = softmax.at(row, problem.model().designs(row), 0);
      assertThat(i != 0 || found.isEmpty()).as("the outlier is left to doubles").isTrue();
      found.ifPresent(weights -> assertAgree(weights, expected[0]));
      inFloats += found.isPresent() ? 1 : 0;
    }
    assertThat(inFloats).isGreaterThan(ROWS / 2);
  }

  @Test
  void quantilesAgreeWithSortingAtEveryMagnitudeAndWithTies() {
    FloatLoops loops = Simd.loops();
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double power = Math.exp(3 * random.nextGaussian());
      double[] values =
          random
              .doubles(1 + random.nextInt(trial % 4 == 0 ? 2000 : 100))
              .map(u -> (float) (random.nextInt(10) == 0 ? Math.rint(u) : Math.pow(u, power)))
              .toArray();
      float[] padded = new float[loops.padded(values.length)];
      for (int s = 0; s < padded.length; s++) {
        padded[s] = s < values.length ? (float) values[s] : WeightFloats.PADDING;
      }
      QuantileSearch quantiles = new QuantileSearch(loops, values.length);
      // The moments are only a guess, so a wrong sd must do no harm.
      double sd = random.nextBoolean() ? 0 : random.nextDouble();
      for (double p : new double[] {0, 0.05, 0.5, 0.95, 1}) {
        assertThat(quantiles.find(padded, Stats.mean(values), sd, p))
            .isCloseTo(Stats.quantile(values, p), within(1e-15));
      }
    }
  }

  @Test
  void quantilesStayExactWhileEachRowIsAGuessAtTheNext() {
    FloatLoops loops = Simd.loops();
    Random random = new Random(1);
    double[] logits = random.doubles(1003).toArray();
    float[] padded = new float[loops.padded(logits.length)];
    Arrays.fill(padded, WeightFloats.PADDING);
    QuantileSearch search = new QuantileSearch(loops, logits.length);
    for (int row = 0; row < 300; row++) {
      double drift = row % 50 == 0 ? 0.5 : 0.01;
      double[] values = new double[logits.length];
      for (int s = 0; s < values.length; s++) {
        logits[s] += drift * random.nextGaussian();
        padded[s] = (float) (1 / (1 + Math.exp(-logits[s])));
        values[s] = padded[s];
      }
      assertThat(search.find(padded, Stats.mean(values), Stats.sd(values), 0.05))
          .isCloseTo(Stats.quantile(values, 0.05), within(1e-15));
    }
  }

  @Test
  void theOrderOfInputsKeepsEveryGroupAndJoinsNeighbours() {
    double[] x = {5, 1, Double.NaN, 4, 2};
    int[][] groups = {{0}, {1}, {2}, {3}, {4}};
    WeightOrder.sort(
        groups, new Inputs(List.<double[][]>of(new double[][] {x, new double[5]}), 5), 1);
    assertThat(Arrays.stream(groups).map(group -> group[0])).containsExactly(1, 2, 4, 3, 0);
  }

  private static void assertAgree(WeightFloats found, double[][] expected) {
    for (int k = 0; k < expected.length; k++) {
      assertThat(found.widened()[k]).containsExactly(expected[k], within(3e-6));
      assertThat(found.means()[k]).isCloseTo(Stats.mean(expected[k]), within(1e-6));
    }
    WeightMixer mixer = new WeightMixer(3, DRAWS);
    double[] mixture = new double[DRAWS];
    mixer.mix(found, new double[] {1, 1, 1});
    mixer.widen(mixture);
    assertThat(mixture).containsOnly(1);
    mixer.mix(found, new double[] {0, 1e-3, 1});
    mixer.widen(mixture);
    for (int s = 0; s < DRAWS; s++) {
      double exact = 1e-3 * expected[1][s] + expected[2][s];
      assertThat(mixture[s]).isCloseTo(exact, within(1e-5 * exact + 1e-200));
    }
  }
}
