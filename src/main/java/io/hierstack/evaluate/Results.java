package io.hierstack.evaluate;

import io.hierstack.predictive.Predictive;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/**
 * What one method or model gave for the rows of the scored table. Each split fills in its own rows,
 * and the others stay empty.
 */
final class Results {
  final String name;
  final Score.Kind kind;
  final double[] lpd;

  /** By row and model. Neighbours with the same weights share one array. */
  final double[][] weights;

  /** The scores of the same model with no terms; empty unless this is a formula that has some. */
  final double[] withoutTerms;

  /** The final forecasts, which are kept for those on the leaderboard. */
  final List<Supplier<Predictive>> blends;

  /** What went wrong in each split's fit. */
  final SplitWarnings doubts = new SplitWarnings();

  volatile boolean calibrated;

  Results(String name, Score.Kind kind, boolean hasTerms, int rows) {
    this.name = name;
    this.kind = kind;
    lpd = new double[rows];
    weights = new double[rows][];
    withoutTerms = new double[hasTerms && kind == Score.Kind.FORMULA ? rows : 0];
    blends =
        new ArrayList<>(
            Collections.nCopies(
                kind == Score.Kind.MODEL ? 0 : rows,
                () -> {
                  throw new IllegalArgumentException("That row was not scored.");
                }));
  }
}
