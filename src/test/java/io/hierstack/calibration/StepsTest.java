package io.hierstack.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.folds.Folds;
import io.hierstack.predictive.Predictive;
import io.hierstack.trees.Objective;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepsTest {
  private static final int ROWS = 4000;

  private final Random random = new Random(1);
  private final double[] ones = IntStream.range(0, ROWS).mapToDouble(row -> 1).toArray();

  @ParameterizedTest
  @CsvSource({"true,false", "true,true", "false,false", "false,true"})
  void slopesMatchFiniteDifferences(boolean shifts, boolean atBound) {
    for (int trial = 0; trial < 50; trial++) {
      Objective objective =
          new LogisticErrors(
              shifts,
              shifts ? 2 : 1,
              new double[] {3 * random.nextGaussian()},
              new boolean[] {atBound},
              new double[] {1.5});
      double at = random.nextGaussian();
      double[] slope = new double[1];
      objective.differentiate(0, new double[] {at}, slope, new double[1]);
      double rise =
          objective.score(0, new double[] {at + 1e-6})
              - objective.score(0, new double[] {at - 1e-6});

      assertThat(slope[0]).isCloseTo(rise / 2e-6, within(1e-5));
    }
  }

  @Test
  void ridgeFindsTrueCoefficients() {
    assertThat(coefficients(0.5, -1)).containsExactly(new double[] {0.5, -1}, within(0.05));
  }

  @Test
  void ridgeSeldomKeepsAnythingOfNoise() {
    long kept = IntStream.range(0, 20).filter(trial -> coefficients(0, 0)[1] != 0).count();

    assertThat(kept).isLessThanOrEqualTo(4);
  }

  @Test
  void theShapeAllowsForErrorsThatTheBoundHides() {
    double[] errors = new double[ROWS];
    boolean[] atBound = new boolean[ROWS];
    for (int row = 0; row < ROWS; row++) {
      double bound = 2 * random.nextGaussian();
      errors[row] = Math.max(bound, random.nextGaussian());
      atBound[row] = errors[row] == bound;
    }
    int[] falling =
        IntStream.range(0, ROWS)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -errors[row]))
            .mapToInt(row -> row)
            .toArray();
    Predictive shape = Shape.learn(errors, atBound, ones, falling).distribution();

    for (double level : new double[] {0.1, 0.5, 0.9}) {
      assertThat(shape.quantile(level))
          .isCloseTo(Predictive.normal(0, 1).quantile(level), within(0.12));
    }
  }

  private double[] coefficients(double intercept, double slope) {
    double[][] terms =
        IntStream.range(0, ROWS)
            .mapToObj(row -> new double[] {1, random.nextGaussian()})
            .toArray(double[][]::new);
    double[] errors =
        Arrays.stream(terms)
            .mapToDouble(row -> intercept + slope * row[1] + random.nextGaussian())
            .toArray();
    Objective objective = new LogisticErrors(true, 1, errors, new boolean[ROWS], ones);
    Folds folds = Folds.of(IntStream.range(0, ROWS).toArray());
    return new Ridge(terms, new double[] {1, 1}, objective, folds).learn().coefficients();
  }
}
