package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;

/**
 * By how much one model's elpd exceeds another's on the same observations.
 *
 * @param difference infinite if one model rules out an observation that the other allows, and
 *     undefined (NaN) only if each does so
 * @param se the standard error of the paired differences' sum; infinite in those cases
 */
public record ElpdDifference(double difference, double se) {
  /** The first model's pointwise elpd less the second's. */
  public static ElpdDifference between(double[] a, double[] b) {
    double[] differences = pointwise(a, b);
    double sum = Stats.sum(differences);
    return new ElpdDifference(
        sum, Double.isFinite(sum) ? Stats.seOfSum(differences) : Double.POSITIVE_INFINITY);
  }

  static double[] pointwise(double[] a, double[] b) {
    if (a.length != b.length) {
      throw InputException.of(
          "Models can be compared only on the same observations, but one has %,d and the"
              + " other %,d.",
          a.length, b.length);
    }
    double[] differences = new double[a.length];
    Arrays.setAll(differences, i -> a[i] == b[i] ? 0 : a[i] - b[i]);
    return differences;
  }
}
