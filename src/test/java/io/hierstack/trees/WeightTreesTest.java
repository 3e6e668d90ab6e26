package io.hierstack.trees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two models, of which the first is better in the rows that a test names. */
class WeightTreesTest {
  private static final int ROWS = 600;
  private static final int[] ALL = IntStream.range(0, ROWS).toArray();
  private static final Folds FOLDS = Folds.deal(ALL, 3, Seeds.stream(1));

  private final Random random = new Random(1);
  private final double[] a = random.doubles(ROWS).toArray();
  private final double[] b = random.doubles(ROWS).toArray();
  private final int[] level = random.ints(ROWS, 0, Predictors.LEVELS).toArray();
  private final Predictors x = Predictors.of(2, List.of(a, b), List.of(level), List.of());

  private static MixtureLoss loss(IntPredicate firstWins, double[] rowWeights) {
    double[][] lpd = new double[ROWS][];
    Arrays.setAll(lpd, row -> firstWins.test(row) ? new double[] {0, -2} : new double[] {-2, 0});
    return MixtureLoss.of(lpd, rowWeights);
  }

  private static MixtureLoss loss(IntPredicate firstWins) {
    return loss(firstWins, IntStream.of(ALL).mapToDouble(row -> 1).toArray());
  }

  private static double shareRight(double[][] logits, IntPredicate firstWins) {
    return IntStream.of(ALL).filter(i -> logits[0][i] > logits[1][i] == firstWins.test(i)).count()
        / (double) ROWS;
  }

  private static void assertLearns(Predictors x, IntPredicate firstWins) {
    CrossFit trees = WeightTrees.learn(x, loss(firstWins), FOLDS);
    assertThat(shareRight(trees.outOfFold(x, FOLDS), firstWins)).isGreaterThan(0.85);
    assertThat(shareRight(trees.logits(x), firstWins)).isGreaterThan(0.85);
    assertThat(Stats.mean(trees.logits(x)[0])).isCloseTo(0, within(1e-9));
  }

  @Test
  void learnAnInteractionThatNeitherInputShowsAlone() {
    assertLearns(x, row -> a[row] < 0.5 == b[row] < 0.5);
  }

  @Test
  void learnLevelsThatHaveNoOrder() {
    assertLearns(
        Predictors.of(2, List.of(), List.of(level), List.of()), row -> level[row] % 2 == 0);
  }

  @Test
  void learnFromEachModelsOwnInput() {
    double[] noise = random.doubles(ROWS).toArray();
    List<double[][]> own = List.<double[][]>of(new double[][] {a, b});
    assertLearns(Predictors.of(2, List.of(noise), List.of(), own), row -> a[row] > b[row]);
  }

  /** The test of the evidence is at two standard errors, so noise may pass now and then. */
  @Test
  void seldomKeepTreesGrownOnNoise() {
    int kept = 0;
    for (int run = 0; run < 10; run++) {
      double[] coin = random.doubles(ROWS).toArray();
      kept += WeightTrees.learn(x, loss(row -> coin[row] < 0.5), FOLDS).rounds() > 0 ? 1 : 0;
    }
    assertThat(kept).isLessThanOrEqualTo(2);
  }

  @Test
  void rowsWithoutWeightTeachNothing() {
    double[] weights = IntStream.of(ALL).mapToDouble(row -> row % 3 == 0 ? 3 : 0).toArray();
    MixtureLoss loss = loss(row -> a[row] < 0.5 == (weights[row] > 0), weights);
    assertThat(shareRight(WeightTrees.learn(x, loss, FOLDS).logits(x), row -> a[row] < 0.5))
        .isGreaterThan(0.85);
  }

  /** Trees that have seen their rows score far above a coin, so the held-out ones must not. */
  @Test
  void outOfFoldLogitsNeverSawTheirRows() {
    double[] noise = random.doubles(ROWS, -1, 1).toArray();
    Objective neverStops =
        new Objective() {
          private double calls;

          @Override
          public double score(int row, double[] outputs) {
            return Math.min(++calls, 20 * ROWS);
          }

          @Override
          public void differentiate(
              int row, double[] outputs, double[] slopes, double[] curvatures) {
            slopes[0] = noise[row] - outputs[0];
            Arrays.fill(curvatures, 1);
          }
        };
    // The folds share the count of calls, so they must take turns.
    CrossFit trees =
        Parallel.onOneThread(
            () ->
                CrossFit.learn(
                    x, rows -> neverStops, FOLDS, new Growth(7, 2, 5, 0.1, 0.3, 0, 10, 0)));
    assertThat(shareRight(trees.logits(x), row -> noise[row] > 0)).isGreaterThan(0.8);
    assertThat(shareRight(trees.outOfFold(x, FOLDS), row -> noise[row] > 0)).isBetween(0.4, 0.6);
  }

  @Test
  void savedTreesGiveTheSameLogitsAndDamageIsRefused() {
    MixtureLoss loss = loss(row -> a[row] < 0.5 == (level[row] % 2 == 0));
    CrossFit trees = WeightTrees.learn(x, loss, FOLDS);
    String saved = trees.encode();
    assertThat(trees.rounds()).isPositive();
    assertThat(WeightTrees.learn(x, loss, FOLDS).encode()).isEqualTo(saved);
    assertThat(CrossFit.decode(saved).logits(x)).isDeepEqualTo(trees.logits(x));
    assertThat(CrossFit.decode(saved).canRead(x.featureCount() + 1, 2)).isFalse();
    assertThatThrownBy(() -> CrossFit.decode(saved.substring(0, saved.length() - 8)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void slopesAreTheDerivativesOfTheLogScoreOverTheModelsPresent() {
    MixtureLoss loss =
        MixtureLoss.of(new double[][] {{0, Double.NaN, -1.5, -0.2}}, new double[] {1});
    double[] logits = {0.3, 2, -0.4, 0.1};
    double[] weights = logits.clone();
    loss.softmax(0, weights);
    double[] slopes = new double[logits.length];
    loss.slopes(0, weights, slopes);
    assertThat(weights[1]).isZero();
    for (int k = 0; k < logits.length; k++) {
      double[] moved = logits.clone();
      moved[k] += 1e-6;
      loss.softmax(0, moved);
      double rise = Math.log(loss.density(0, moved) / loss.density(0, weights));
      assertThat(slopes[k]).isCloseTo(rise / 1e-6, within(1e-5));
    }
  }

  /**
   * If the first model wins a share p by a ratio r, its best weight is (p(1 + r) - r) / (1 - r).
   */
  @Test
  void boostingStartsFromTheBestConstantWeights() {
    double r = Math.exp(-2);
    assertThat(Math.exp(loss(row -> row % 4 > 0).constantLogits(ALL, 0)[0]))
        .isCloseTo((0.75 * (1 + r) - r) / (1 - r), within(1e-6));
  }
}
