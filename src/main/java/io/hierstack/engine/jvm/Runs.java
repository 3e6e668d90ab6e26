package io.hierstack.engine.jvm;

import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An index stored as runs of equal values, which turns gathering and scattering into plain loops.
 *
 * @param starts where each run starts, and last where the final one ends
 * @param values each run's value of the index
 */
record Runs(int[] starts, int[] values) implements BlockDesign {
  static Runs of(int[] index) {
    int[] starts =
        IntStream.rangeClosed(0, index.length)
            .filter(i -> i == 0 || i == index.length || index[i] != index[i - 1])
            .toArray();
    return new Runs(
        starts, IntStream.range(0, starts.length - 1).map(r -> index[starts[r]]).toArray());
  }

  int count() {
    return values.length;
  }

  /** The same runs, with the values 0, 1, 2 and so on. */
  Runs renumbered() {
    return new Runs(starts, IntStream.range(0, count()).toArray());
  }

  @Override
  public void addTo(int logit, double[] logits, double[] coefficients) {
    for (int r = 0; r < values.length; r++) {
      add(logits, starts[r], starts[r + 1], coefficients[values[r]]);
    }
  }

  @Override
  public void addGradient(double[][] slopes, double[][] gradient) {
    for (int k = 0; k < gradient.length; k++) {
      addSums(slopes[k], gradient[k]);
    }
  }

  /** Sets each element to the offset plus the entry for its index. */
  void set(double[] elements, double offset, double[] byIndex) {
    for (int r = 0; r < values.length; r++) {
      Arrays.fill(elements, starts[r], starts[r + 1], offset + byIndex[values[r]]);
    }
  }

  /** Adds each element to the entry for its index, and returns the sum of them all. */
  double addSums(double[] elements, double[] byIndex) {
    double total = 0;
    for (int r = 0; r < values.length; r++) {
      double sum = Vectors.sum(elements, starts[r], starts[r + 1]);
      byIndex[values[r]] += sum;
      total += sum;
    }
    return total;
  }

  @Override
  public double bound(double[] coefficients) {
    double largest = 0;
    for (int value : values) {
      largest = Math.max(largest, Math.abs(coefficients[value]));
    }
    return largest;
  }

  private static void add(double[] x, int from, int to, double constant) {
    for (int i = from; i < to; i++) {
      x[i] += constant;
    }
  }
}
