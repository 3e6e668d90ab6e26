package io.hierstack.report;

import io.hierstack.internal.math.Stats;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;

/** The mean and the central 50% and 90% of draws, at each of several places. */
final class DrawBands {
  final double[] mean;
  private final double[] q05;
  private final double[] q25;
  private final double[] q75;
  private final double[] q95;
  private final boolean single;

  /** From draws by place and draw. */
  DrawBands(double[]... draws) {
    mean = new double[draws.length];
    q05 = new double[draws.length];
    q25 = new double[draws.length];
    q75 = new double[draws.length];
    q95 = new double[draws.length];
    single = draws[0].length == 1;
    for (int i = 0; i < draws.length; i++) {
      double[] sorted = Picks.sorted(draws[i]);
      mean[i] = Stats.mean(sorted);
      q05[i] = Stats.quantileOfSorted(sorted, 0.05);
      q25[i] = Stats.quantileOfSorted(sorted, 0.25);
      q75[i] = Stats.quantileOfSorted(sorted, 0.75);
      q95[i] = Stats.quantileOfSorted(sorted, 0.95);
    }
  }

  /** A line in two bands; a point estimate gets the line alone. */
  void drawCurve(Panel panel, Style style, double[] xs) {
    if (!single) {
      panel.band(style, xs, q05, q95).band(style, xs, q25, q75);
    }
    panel.line(style, xs, mean);
  }

  void drawIntervals(Panel panel, Style style, double... at) {
    panel.innerIntervals(style, at, q25, q75).intervals(style, at, mean, q05, q95);
  }
}
