package io.hierstack.report;

import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;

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

  /** Wilson's interval for a share of so many rows, which keeps its width at 0 and at 1. */
  void setShare(int index, double share, int rows) {
    double z2 = NORMAL_95TH_PERCENTILE * NORMAL_95TH_PERCENTILE;
    double se = Math.sqrt(rows * share * (1 - share) + z2 / 4) / (rows + z2);
    set(index, (rows * share + z2 / 2) / (rows + z2), se);
    centre[index] = share;
  }

  void drawIntervals(Panel panel, Style style, double[] at) {
    panel.intervals(style, at, centre, lower, upper);
  }
}
