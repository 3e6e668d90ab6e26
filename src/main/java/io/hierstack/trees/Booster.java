package io.hierstack.trees;

import io.hierstack.folds.Folds;
import io.hierstack.internal.math.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Boosts trees on the rows outside one fold, and scores them on the rows inside it. */
final class Booster {
  private static final double SHARE_SAMPLED = 0.8;

  private final Predictors x;
  private final int[] originalRow;
  private final Objective objective;
  private final Folds folds;
  private final Growth growth;
  private final int[] training;
  private final int[] heldOut;
  private final UniformRandomProvider random;
  private final RowSet everyRow;
  private final int[] sums;
  private final float[] derivatives;
  private final double[] outputs;
  private final double[] slopes;
  private final double[] curvatures;
  private final List<Tree> trees = new ArrayList<>();

  /** The predictors and folds are of a selection of rows, which the objective knows by number. */
  Booster(
      Predictors x,
      int[] originalRow,
      Function<int[], Objective> objectiveOfRows,
      Folds folds,
      int fold,
      Growth growth) {
    this.x = x;
    this.originalRow = originalRow;
    this.folds = folds;
    this.growth = growth;
    training = folds.outside(fold);
    heldOut = folds.inside(fold);
    objective = objectiveOfRows.apply(IntStream.of(training).map(i -> originalRow[i]).toArray());
    random = Seeds.stream(0, fold);
    everyRow = new RowSet(x, IntStream.range(0, x.rows).toArray());
    sums = new int[x.rows * x.outputs()];
    derivatives = new float[2 * sums.length];
    outputs = new double[x.models];
    slopes = new double[x.outputs()];
    curvatures = new double[x.outputs()];
  }

  void addTree() {
    int[] rows = sample();
    for (int row : rows) {
      Tree.logits(sums, x, row, outputs);
      objective.differentiate(originalRow[row], outputs, slopes, curvatures);
      int at = 2 * row * slopes.length;
      for (int q = 0; q < slopes.length; q++) {
        derivatives[at + q] = (float) slopes[q];
        derivatives[at + slopes.length + q] = (float) curvatures[q];
      }
    }
    Tree tree = new Grower(new RowSet(x, rows), derivatives, growth, random).grow();
    tree.addTo(sums, everyRow, 0, x.rows);
    trees.add(tree);
  }

  double heldOutScore() {
    double score = 0;
    for (int row : heldOut) {
      Tree.logits(sums, x, row, outputs);
      score += objective.score(originalRow[row], outputs);
    }
    return score;
  }

  List<Tree> firstTrees(int count) {
    return List.copyOf(trees.subList(0, count));
  }

  /** Takes whole units, since the rows of one unit are alike. */
  private int[] sample() {
    boolean[] taken = new boolean[folds.unitCount()];
    for (int unit = 0; unit < taken.length; unit++) {
      taken[unit] = random.nextDouble() < SHARE_SAMPLED;
    }
    int[] rows = new int[training.length];
    int count = 0;
    for (int row : training) {
      rows[count] = row;
      count += taken[folds.unitOf(row)] ? 1 : 0;
    }
    return Arrays.copyOf(rows, count);
  }
}
