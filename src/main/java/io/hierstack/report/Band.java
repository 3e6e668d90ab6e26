package io.hierstack.report;

/** Estimates with approximate 90% intervals; NaN where there is no estimate. */
final class Band {
  private static final double NORMAL_95TH_PERCENTILE = 1.6449;

  final double[] centre;
  final double[] lower;
  final double[] upper;

  Band(int size) {
    centre = new double[size];
    lower = new double[size];
    upper = new double[size];
  }

  void set(int index, double estimate, double se) {
    centre[index] = estimate;
    lower[index] = estimate - NORMAL_95TH_PERCENTILE * se;
    upper[index] = estimate + NORMAL_95TH_PERCENTILE * se;
  }
}
