package io.hierstack.experiments.wells;

import io.hierstack.internal.math.Stats;
import java.util.Arrays;

/** A cubic B-spline basis without its first function, which the intercept makes redundant. */
final class CubicSpline {
  private static final int DEGREE = 3;

  private CubicSpline() {}

  /** The basis as [function][row], with its boundary knots at the ends of {@code x}. */
  static double[][] basis(double[] x, double[] innerKnots) {
    double[] knots = new double[innerKnots.length + 2 * (DEGREE + 1)];
    Arrays.fill(knots, Stats.max(x));
    Arrays.fill(knots, 0, DEGREE + 1, Arrays.stream(x).min().orElseThrow());
    System.arraycopy(innerKnots, 0, knots, DEGREE + 1, innerKnots.length);
    return Stats.transpose(Arrays.stream(x).mapToObj(at -> at(at, knots)).toArray(double[][]::new));
  }

  /** The Cox-de Boor recursion. */
  private static double[] at(double x, double[] knots) {
    int functions = knots.length - DEGREE - 1;
    int interval = functions - 1;
    while (knots[interval] > x) {
      interval--;
    }
    double[] values = new double[functions + 1];
    values[interval] = 1;
    for (int degree = 1; degree <= DEGREE; degree++) {
      for (int j = interval - degree; j <= interval; j++) {
        values[j] =
            values[j] * share(x, knots[j], knots[j + degree])
                + values[j + 1] * (1 - share(x, knots[j + 1], knots[j + degree + 1]));
      }
    }
    return Arrays.copyOfRange(values, 1, functions);
  }

  private static double share(double x, double from, double to) {
    return to > from ? (x - from) / (to - from) : 0;
  }
}
