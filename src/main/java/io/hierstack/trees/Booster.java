package io.hierstack.trees;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Boosts trees on the rows outside one fold, and scores them on the rows inside it. */
final class Booster {
  private static final double SHARE_SAMPLED = 0.8;

  /** Shared out among the starting weights, since a model with no weight has no gradient. */
  private static final double LIFT = 0.5;

  /** The curvature is mostly the squared gradient. This share of the softmax's keeps it from 0. */
  private static final double SOFTMAX_SHARE = 0.2;

  private final Predictors x;
  private final MixtureLoss scored;
  private final MixtureLoss learned;
  private final Folds folds;
  private final int[] training;
  private final int[] heldOut;
  private final double[] start;
  private final UniformRandomProvider random;
  private final RowSet everyRow;
  private final int[] sums;
  private final float[] derivatives;
  private final double[] weights;
  private final double[] slopes;
  private final List<Tree> trees = new ArrayList<>();

  /** The trees climb the log score of {@code learned}, and are judged by that of {@code scored}. */
  Booster(Predictors x, MixtureLoss scored, MixtureLoss learned, Folds folds, int fold) {
    this.x = x;
    this.scored = scored;
    this.learned = learned;
    this.folds = folds;
    training = folds.outside(fold);
    heldOut = folds.inside(fold);
    start = scored.constantLogits(training, LIFT / x.models);
    random = Seeds.stream(0, fold);
    everyRow = new RowSet(x, IntStream.range(0, x.rows).toArray());
    sums = new int[x.rows * x.outputs()];
    derivatives = new float[2 * sums.length];
    weights = new double[x.models];
    slopes = new double[x.models];
  }

  void addTree() {
    int[] rows = sample();
    for (int row : rows) {
      differentiate(row);
    }
    Tree tree = new Grower(new RowSet(x, rows), derivatives, random).grow();
    tree.addTo(sums, everyRow, 0, x.rows);
    trees.add(tree);
  }

  double heldOutScore() {
    double score = 0;
    for (int row : heldOut) {
      weigh(row);
      score += scored.rowWeights[row] * Math.log(scored.density(row, weights));
    }
    return score;
  }

  List<Tree> firstTrees(int count) {
    return List.copyOf(trees.subList(0, count));
  }

  /** Whole units, since the rows of one are alike. */
  private int[] sample() {
    boolean[] taken = new boolean[folds.unitCount()];
    for (int unit = 0; unit < taken.length; unit++) {
      taken[unit] = random.nextDouble() < SHARE_SAMPLED;
    }
    return Arrays.stream(training).filter(row -> taken[folds.unitOf(row)]).toArray();
  }

  private void weigh(int row) {
    Tree.logits(sums, x, row, weights);
    for (int k = 0; k < weights.length; k++) {
      weights[k] += start[k];
    }
    scored.softmax(row, weights);
  }

  private void differentiate(int row) {
    weigh(row);
    learned.slopes(row, weights, slopes);
    for (int k = 0; k < x.models; k++) {
      store(row, k, slopes[k], weights[k] * (1 - weights[k]));
    }
    for (int j = 0; j < x.own.length; j++) {
      double gradient = 0;
      double mean = 0;
      double square = 0;
      for (int k = 0; k < x.models; k++) {
        double own = x.own[j][row * x.models + k];
        gradient += slopes[k] * own;
        mean += weights[k] * own;
        square += weights[k] * own * own;
      }
      store(row, x.models + j, gradient, square - mean * mean);
    }
  }

  private void store(int row, int output, double gradient, double softmaxCurvature) {
    double curvature = (1 - SOFTMAX_SHARE) * gradient * gradient + SOFTMAX_SHARE * softmaxCurvature;
    int at = 2 * row * x.outputs() + output;
    derivatives[at] = (float) (scored.rowWeights[row] * gradient);
    derivatives[at + x.outputs()] = (float) (scored.rowWeights[row] * curvature);
  }
}
