package io.hierstack.baseline;

import static io.hierstack.baseline.Examples.NEVER;
import static io.hierstack.baseline.Examples.ones;
import static io.hierstack.baseline.Examples.threeToOne;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.common.InputException;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CompletePoolingTest {
  @Test
  void solvesTheWorkedExampleWhateverIsSubtractedFromItsRows() {
    double[][] lpd = threeToOne();
    assertWeights(lpd, 11.0 / 12, 1.0 / 12);
    for (int row = 0; row < 4; row++) {
      lpd[0][row] -= 1000;
      lpd[1][row] -= 1000;
      assertWeights(lpd, 11.0 / 12, 1.0 / 12);
    }
  }

  @Test
  void givesADominatedModelExactlyZero() {
    double[][] lpd = Arrays.copyOf(threeToOne(), 3);
    lpd[2] = Arrays.stream(lpd[0]).map(value -> value - 5).toArray();
    assertThat(assertWeights(lpd, 11.0 / 12, 1.0 / 12, 0)[2]).isEqualTo(0.0);
  }

  @Test
  void takesImpossibleRows() {
    assertWeights(new double[][] {{0, 0, 0, NEVER}, {NEVER, NEVER, NEVER, 0}}, 0.75, 0.25);
    assertWeights(new double[][] {{NEVER, NEVER}, {-1, -2}}, 0, 1);
  }

  @Test
  void takesOneRowOrOneModel() {
    assertWeights(new double[][] {{-2}, {-1}, {-3}}, 0, 1, 0);
    assertWeights(new double[][] {{-2, -1}}, 1);
  }

  @Test
  void splitsWeightEvenlyBetweenCopies() {
    double[][] two = threeToOne();
    assertWeights(new double[][] {two[0], two[1], two[0]}, 11.0 / 24, 1.0 / 12, 11.0 / 24);
  }

  @Test
  void aRowWeightActsAsRepeatsAndZeroDropsTheRow() {
    double[][] lpd = {{Math.log(0.8), NEVER, Math.log(0.2)}, {Math.log(0.2), 0, Math.log(0.8)}};
    CompletePooling weighted = CompletePooling.solve(lpd, new double[] {3, 0, 1}, 1);
    assertThat(weighted.weights()[0]).isCloseTo(11.0 / 12, within(1e-8));
    assertThat(weighted.objective()).isCloseTo(3 * Math.log(0.75) + Math.log(0.25), within(1e-9));
  }

  @Test
  void aDirichletPenaltyAddsCounts() {
    double[][] lpd = {{0, 0, 0, NEVER}, {NEVER, NEVER, NEVER, 0}, {NEVER, NEVER, NEVER, NEVER}};
    assertThat(CompletePooling.solve(lpd, ones(4), 3).weights())
        .containsExactly(new double[] {0.5, 0.3, 0.2}, within(1e-8));
  }

  @Test
  void matchesTheWellsReferenceAndRepeatsItself() throws IOException {
    JsonNode expected = Json.read(Files.readString(Path.of("testdata/wells/expected.json")));
    double[][] lpd = Examples.wells();
    CompletePooling pooled = CompletePooling.solve(lpd, ones(2000), 1);
    double[] weights =
        Examples.WELLS_MODELS.stream()
            .mapToDouble(model -> expected.get("complete_pooling_weights").get(model).asDouble())
            .toArray();
    assertThat(pooled.weights()).containsExactly(weights, within(1e-4)).startsWith(0.0, 0.0);
    assertThat(pooled.objective())
        .isCloseTo(expected.get("complete_pooling_objective").asDouble(), within(1e-4));
    assertThat(CompletePooling.solve(lpd, ones(2000), 1).weights()).isEqualTo(pooled.weights());
  }

  @Test
  void takesFiftyNearDuplicates() {
    double[][] base = Examples.random(2, 200, 3, 1);
    for (double noise = 1e-2; noise > 1e-15; noise /= 10) {
      double[][] lpd = Examples.random(50, 200, noise, 2);
      for (int k = 0; k < lpd.length; k++) {
        Vectors.addScaled(lpd[k], 1, base[k % 2]);
      }
      assertOptimal(lpd, ones(200));
    }
  }

  @Test
  void takesAThousandModels() {
    assertOptimal(Examples.random(1000, 100, 3, 1), ones(100));
  }

  @Test
  @Tag("slow")
  void takesLargeTables() {
    assertOptimal(Examples.random(1000, 2000, 3, 1), ones(2000));
    assertOptimal(Examples.random(10, 200_000, 30, 1), ones(200_000));
  }

  @Test
  void reachesTheOptimumOfAwkwardRandomProblems() {
    for (int seed = 0; seed < 1000; seed++) {
      UniformRandomProvider random = Seeds.stream(seed, 1);
      int rows = 1 + random.nextInt(30);
      double spread = Math.pow(10, random.nextDouble(-6, 4));
      double[][] lpd = Examples.random(1 + random.nextInt(15), rows, spread, seed);
      double impossible = seed % 3 * 0.4;
      for (int i = 0; i < rows; i++) {
        int spared = random.nextInt(lpd.length);
        for (int k = 0; k < lpd.length; k++) {
          lpd[k][i] = k != spared && random.nextDouble() < impossible ? NEVER : lpd[k][i];
        }
      }
      double decades = seed % 5 * 5;
      assertOptimal(lpd, random.doubles(rows).map(u -> Math.pow(10, -decades * u)).toArray());
    }
  }

  @Test
  void refusesWhatHasNoAnswer() {
    assertRefused(threeToOne(), ones(4), 0.5, "at least 1");
    assertRefused(threeToOne(), new double[4], 1, "one row with weight");
    assertRefused(threeToOne(), ones(3), 1, "3 row weights");
    assertRefused(threeToOne(), new double[] {1, -1, 1, 1}, 1, "Row 2");
    assertRefused(new double[][] {{0, NEVER}, {0, NEVER}}, ones(2), 1, "Row 2");
    assertRefused(new double[][] {{Double.NaN}, {0}}, ones(1), 1, "Row 1");
  }

  private static void assertRefused(double[][] lpd, double[] rows, double penalty, String part) {
    assertThatThrownBy(() -> CompletePooling.solve(lpd, rows, penalty))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(part);
  }

  private static double[] assertWeights(double[][] lpd, double... expected) {
    double[] weights = CompletePooling.solve(lpd, ones(lpd[0].length), 1).weights();
    assertThat(weights).containsExactly(expected, within(1e-8));
    return weights;
  }

  /** Checks the conditions on the log scale, apart from the optimiser's own arithmetic. */
  private static void assertOptimal(double[][] lpd, double[] rowWeights) {
    double[] weights = CompletePooling.solve(lpd, rowWeights, 1).weights();
    assertThat(Stats.sum(weights)).isCloseTo(1, within(1e-12));
    double[] ratios = new double[lpd.length];
    double[] terms = new double[lpd.length];
    double total = Stats.sum(rowWeights);
    for (int i = 0; i < rowWeights.length; i++) {
      for (int k = 0; k < lpd.length; k++) {
        terms[k] = Math.log(weights[k]) + lpd[k][i];
      }
      double mixture = Stats.logSumExp(terms);
      for (int k = 0; k < lpd.length; k++) {
        ratios[k] += rowWeights[i] / total * Math.exp(lpd[k][i] - mixture);
      }
    }
    for (int k = 0; k < lpd.length; k++) {
      assertThat(ratios[k]).isBetween(weights[k] > 0 ? 1 - 1e-8 : 0, 1 + 1e-8);
    }
  }
}
