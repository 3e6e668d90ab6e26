package io.hierstack.experiments;

import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.Collection;
import java.util.List;

/** The marks that the studies' figures share. */
public final class Plots {
  /** For the line at which two things tie. */
  public static final Style TIE = Style.grey("").unlisted();

  /** For rows of data. */
  public static final Style ROWS = Style.ink("").unlisted();

  private Plots() {}

  /** Points with intervals of two standard errors. */
  public static Panel estimates(Panel panel, Style style, double[] at, List<Estimate> estimates) {
    return panel.intervals(
        style, at, shifted(estimates, 0), shifted(estimates, -2), shifted(estimates, 2));
  }

  /** The same, joined by a line. */
  public static Panel curve(Panel panel, Style style, double[] at, List<Estimate> estimates) {
    return estimates(panel.line(style, at, shifted(estimates, 0)), style, at, estimates);
  }

  public static double[] positions(Collection<? extends Number> values) {
    return values.stream().mapToDouble(Number::doubleValue).toArray();
  }

  private static double[] shifted(List<Estimate> estimates, int errors) {
    return estimates.stream().mapToDouble(each -> each.mean() + errors * each.se()).toArray();
  }
}
