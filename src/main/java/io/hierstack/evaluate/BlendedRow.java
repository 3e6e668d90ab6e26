package io.hierstack.evaluate;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;

/** Draws from one row's stacked predictive distribution. Immutable. */
public final class BlendedRow {
  private final int row;
  private final double[] draws;

  BlendedRow(int row, double[] draws) {
    this.row = row;
    this.draws = draws;
  }

  /** The row's number, counting from 0. */
  public int row() {
    return row;
  }

  /** In random order, so that any part of them is a sample from the mixture too. */
  public double[] draws() {
    return draws.clone();
  }

  /** The mean of the draws. */
  public double mean() {
    return Stats.mean(draws);
  }

  /** The standard deviation of the draws. */
  public double sd() {
    return Stats.sd(draws);
  }

  /** As R's {@code quantile} computes them by default. */
  public double[] quantiles(double... probabilities) {
    double[] sorted = draws.clone();
    Arrays.sort(sorted);
    return Arrays.stream(probabilities)
        .map(probability -> Stats.quantileOfSorted(sorted, checked(probability)))
        .toArray();
  }

  private static double checked(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new InputException("A quantile must be from 0 to 1, but is " + probability + ".");
    }
    return probability;
  }
}
