package io.hierstack.report;

import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictive;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/** The centre and the central 50% and 90% of draws or of forecasts, at each of several places. */
final class DrawBands {
  final double[] centre;
  private final DoubleFunction<double[]> quantiles;

  /** From draws by place and draw. A single draw is a point estimate, and gets no band. */
  DrawBands(double[]... draws) {
    List<double[]> sorted = Arrays.stream(draws).map(Picks::sorted).toList();
    centre = sorted.stream().mapToDouble(Stats::mean).toArray();
    quantiles = p -> sorted.stream().mapToDouble(own -> Stats.quantileOfSorted(own, p)).toArray();
  }

  /** Around the forecasts' medians. */
  DrawBands(List<Predictive> forecasts) {
    quantiles = p -> forecasts.stream().mapToDouble(forecast -> forecast.quantile(p)).toArray();
    centre = quantiles.apply(0.5);
  }

  void drawCurve(Panel panel, Style style, double[] xs) {
    panel
        .band(style, xs, quantiles.apply(0.05), quantiles.apply(0.95))
        .band(style, xs, quantiles.apply(0.25), quantiles.apply(0.75))
        .line(style, xs, centre);
  }

  void drawIntervals(Panel panel, Style style, double... at) {
    panel
        .innerIntervals(style, at, quantiles.apply(0.25), quantiles.apply(0.75))
        .intervals(style, at, centre, quantiles.apply(0.05), quantiles.apply(0.95));
  }
}
