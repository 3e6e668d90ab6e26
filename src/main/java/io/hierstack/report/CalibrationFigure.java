package io.hierstack.report;

import io.hierstack.evaluate.Calibration;
import io.hierstack.evaluate.Calibration.Bin;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The predictive check of a stack: a PIT histogram for numbers, a reliability plot for classes. */
final class CalibrationFigure {
  private static final Style IDEAL = Style.ink("").dashed();

  private CalibrationFigure() {}

  /** A panel for each method, under its name. All are of one kind. */
  static Figure of(Map<String, Calibration> methods) {
    Calibration.Kind kind = methods.values().iterator().next().kind();
    Figure figure = new Figure("calibration", caption(kind));
    boolean pit = kind == Calibration.Kind.PIT;
    Axis x = Axis.of(pit ? "Forecast CDF at the outcome" : "Predicted chance").range(0, 1);
    Axis y = Axis.of(pit ? "Share of outcomes" : "Observed share").range(0, pit ? Double.NaN : 1);
    methods.forEach(
        (name, calibration) -> {
          Panel panel = new Panel(name, x, y);
          figure.add(pit ? pit(panel, calibration.bins()) : reliability(panel, calibration.bins()));
        });
    return figure.panelHeight(pit ? 180 : 260);
  }

  private static String caption(Calibration.Kind kind) {
    return switch (kind) {
      case PIT ->
          "Where the outcomes fell in their forecasts (the probability integral transform). Calibrated"
              + " forecasts give a flat histogram, mostly between the dotted lines if rows are independent."
              + " A U means that they are too narrow, a hump too wide, and a slope biased.";
      case POSITIVE_CLASS -> reliabilityCaption("positive class");
      case LIKELIEST_CLASS -> reliabilityCaption("likeliest class");
    };
  }

  private static String reliabilityCaption(String which) {
    return "How often the "
        + which
        + " occurred, against the chance that it was given, in ten bins."
        + " Calibrated forecasts lie on the diagonal. Bars are 90% intervals if rows are independent.";
  }

  private static Panel pit(Panel panel, List<Bin> bins) {
    double even = 1.0 / bins.size();
    double noise = 2 * Math.sqrt(even * (1 - even) / bins.get(0).rows());
    double[] edges = IntStream.rangeClosed(0, bins.size()).mapToDouble(i -> i * even).toArray();
    return panel
        .histogram(Style.grey(""), edges, each(bins, Bin::observed))
        .horizontalLine(IDEAL, even)
        .horizontalLine(Style.ink("").dotted(), Math.max(0, even - noise))
        .horizontalLine(Style.ink("").dotted(), even + noise);
  }

  private static Panel reliability(Panel panel, List<Bin> bins) {
    double[] ends = {0, 1};
    Band band = new Band(bins.size());
    for (int b = 0; b < bins.size(); b++) {
      band.setShare(b, bins.get(b).observed(), bins.get(b).rows());
    }
    band.drawIntervals(
        panel.thinLine(IDEAL, ends, ends), Style.ink(""), each(bins, Bin::predicted));
    return panel;
  }

  private static double[] each(List<Bin> bins, ToDoubleFunction<Bin> value) {
    return bins.stream().mapToDouble(value).toArray();
  }
}
