package io.hierstack.hub;

import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import java.util.Arrays;
import java.util.List;

/** One model's quantiles for one task. */
final class Forecast {
  private final double[] levels;
  private final double[] values;

  /** The levels must increase. Values that cross are sorted. */
  Forecast(double[] levels, double[] values) {
    this.levels = levels;
    this.values = values.clone();
    Arrays.sort(this.values);
  }

  List<Double> levels() {
    return Arrays.stream(levels).boxed().toList();
  }

  boolean goesNegative() {
    return values[0] < 0;
  }

  Predictive on(Support support) {
    return Predictive.fromQuantiles(levels, values, support);
  }

  /** The quantiles as they were given, or interpolated if the model gave other levels. */
  double[] at(double[] wanted, Support support) {
    return Arrays.equals(wanted, levels) ? values : quantiles(on(support), wanted);
  }

  static double[] quantiles(Predictive distribution, double[] levels) {
    return Arrays.stream(levels).map(distribution::quantile).toArray();
  }
}
