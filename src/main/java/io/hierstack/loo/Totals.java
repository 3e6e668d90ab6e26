package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How pointwise figures add up: each row's weight, and the independent unit that it is part of. */
final class Totals {
  private final double[] weights;
  private final int[] units;

  private Totals(double[] weights, int[] units) {
    this.weights = weights;
    this.units = units;
  }

  static Totals ofRows(int count) {
    return ofUnits(IntStream.range(0, count).toArray());
  }

  /** Units are numbered from zero, with no gaps. */
  static Totals ofUnits(int[] units) {
    double[] ones = new double[units.length];
    Arrays.fill(ones, 1);
    return new Totals(ones, units);
  }

  Totals weighted(double[] rowWeights) {
    if (rowWeights.length != units.length) {
      throw new InputException(
          Text.format(
              "There are %s for %s.",
              Text.count(rowWeights.length, "row weight"),
              Text.count(units.length, "observation")));
    }
    double total = Stats.sum(rowWeights);
    if (!(total > 0 && Double.isFinite(total)) || Arrays.stream(rowWeights).anyMatch(w -> w < 0)) {
      throw new InputException("Row weights must be finite, not negative and not all zero.");
    }
    return new Totals(rowWeights.clone(), units);
  }

  double weight(int row) {
    return weights[row];
  }

  double sum(double[] values) {
    double sum = 0;
    for (int row = 0; row < values.length; row++) {
      sum += weights[row] == 0 ? 0 : weights[row] * values[row];
    }
    return sum;
  }

  /** The standard error of {@link #sum}: sqrt(N var) for equal weights and a unit a row. */
  double se(double[] values) {
    double mean = sum(values) / Stats.sum(weights);
    if (!Double.isFinite(mean)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] byUnit = new double[Arrays.stream(units).max().orElse(0) + 1];
    for (int row = 0; row < values.length; row++) {
      byUnit[units[row]] += weights[row] == 0 ? 0 : weights[row] * (values[row] - mean);
    }
    return Stats.seOfSum(byUnit);
  }
}
