package io.hierstack.predictive;

import io.hierstack.common.InputException;
import java.util.Arrays;

/** The spread of a point forecast, learned from its held-out residuals. */
final class Spread {
  static final int FEWEST_RESIDUALS = 3;

  private final Family family;
  private final double[] errors;
  private final double[] exposures;

  /** Sums over the rows before and after each, which cannot cancel as a total less one can. */
  private final double[] otherErrors;

  private final double[] otherExposures;

  /** A mean is NaN where the model made no forecast. */
  Spread(String model, Family family, double[] observed, double[] means) {
    this.family = family;
    errors = new double[means.length];
    exposures = new double[means.length];
    int residuals = 0;
    for (int row = 0; row < means.length; row++) {
      double error = family.squaredError(observed[row], means[row]);
      if (Double.isFinite(error)) {
        errors[row] = error;
        exposures[row] = family.exposure(means[row]);
        residuals++;
      }
    }
    if (residuals < FEWEST_RESIDUALS) {
      throw InputException.of(
          "Model '%s' has too few forecasts to learn their spread. Give its sd_ column.", model);
    }
    if (!family.isForCounts() && Arrays.stream(errors).filter(error -> error > 0).count() < 2) {
      throw InputException.of(
          "Model '%s' predicts the outcome exactly, as only in-sample predictions do. Predict each"
              + " row"
              + " from a fit that did not see it.",
          model);
    }
    otherErrors = sumsOfOthers(errors);
    otherExposures = sumsOfOthers(exposures);
  }

  double overAll() {
    return family.spread(otherErrors[0] + errors[0], otherExposures[0] + exposures[0]);
  }

  /** From the other rows alone, so that the row's own score stays held out. */
  double without(int row) {
    return family.spread(otherErrors[row], otherExposures[row]);
  }

  private static double[] sumsOfOthers(double[] values) {
    double[] sums = new double[values.length];
    double before = 0;
    double after = 0;
    for (int i = 0; i < values.length; i++) {
      sums[i] += before;
      before += values[i];
      sums[values.length - 1 - i] += after;
      after += values[values.length - 1 - i];
    }
    return sums;
  }
}
