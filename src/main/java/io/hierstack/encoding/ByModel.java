package io.hierstack.encoding;

import io.hierstack.model.Input;
import java.util.Arrays;
import java.util.List;

/**
 * One column for each model, seen against the row's average. A missing value lies at that average.
 *
 * @param average NaN where every model's value is missing
 * @param offsets as [model][row]
 */
record ByModel(double[] average, double[][] offsets) {
  /** As [model][row], with NaN for a missing value. */
  static double[][] read(Fields rows, Input pattern, List<String> models) {
    return models.stream()
        .map(model -> new Input(pattern.column().replace("*", model), pattern.logged()))
        .map(rows::numbers)
        .toArray(double[][]::new);
  }

  static ByModel of(double[][] byModel) {
    double[] average = new double[byModel[0].length];
    double[][] offsets = new double[byModel.length][average.length];
    for (int row = 0; row < average.length; row++) {
      // A running mean gives equal values offsets of exactly zero.
      double mean = 0;
      int count = 0;
      for (double[] model : byModel) {
        if (!Double.isNaN(model[row])) {
          mean += (model[row] - mean) / ++count;
        }
      }
      average[row] = count == 0 ? Double.NaN : mean;
      for (int k = 0; k < byModel.length; k++) {
        offsets[k][row] = Double.isNaN(byModel[k][row]) ? 0 : byModel[k][row] - mean;
      }
    }
    return new ByModel(average, offsets);
  }

  /** The values divided by the largest of their row in size, so that units do not matter. */
  static double[][] relative(double[][] byModel) {
    double[][] relative = new double[byModel.length][byModel[0].length];
    for (int row = 0; row < byModel[0].length; row++) {
      double size = Double.MIN_NORMAL;
      for (double[] model : byModel) {
        size = Math.abs(model[row]) > size ? Math.abs(model[row]) : size;
      }
      for (int k = 0; k < byModel.length; k++) {
        relative[k][row] = byModel[k][row] / size;
      }
    }
    return relative;
  }

  /** Every model's values in one array. */
  static double[] pooled(double[][] byModel) {
    return Arrays.stream(byModel).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Each row's root mean square offset. */
  double[] spread() {
    double[] squares = new double[average.length];
    for (double[] model : offsets) {
      Arrays.setAll(squares, row -> squares[row] + model[row] * model[row] / offsets.length);
    }
    Arrays.setAll(squares, row -> Math.sqrt(squares[row]));
    return squares;
  }
}
