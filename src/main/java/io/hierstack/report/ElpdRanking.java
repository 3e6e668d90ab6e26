package io.hierstack.report;

import io.hierstack.loo.ElpdDifference;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Ways of predicting, from the best elpd down, each against constant weights. */
final class ElpdRanking {
  /**
   * One way of predicting.
   *
   * @param further its cells in the table's further columns
   */
  record Entry(
      String name,
      Style style,
      double elpd,
      double se,
      ElpdDifference gain,
      List<String> further) {}

  private ElpdRanking() {}

  static void addTo(Page page, List<Entry> entries, List<String> furtherColumns, String note) {
    List<Entry> ranked = new ArrayList<>(entries);
    ranked.sort(Comparator.comparingDouble(Entry::elpd).reversed());
    Axis y = Axis.categories("", ranked.stream().map(Entry::name).toList());
    Panel panel = new Panel("", Axis.of("elpd minus that of complete pooling"), y);
    panel.verticalLine(Style.ink("").dashed(), 0);
    List<List<String>> rows = new ArrayList<>();
    boolean infinite = false;
    for (Entry entry : ranked) {
      drawDifferences(panel, entry.style, new double[] {rows.size()}, List.of(entry.gain));
      infinite |= !Double.isFinite(entry.gain.se());
      List<String> row = new ArrayList<>(List.of(entry.name));
      for (double value : List.of(entry.elpd, entry.se, entry.gain.difference(), entry.gain.se())) {
        row.add(Formats.fixed(value, 1));
      }
      row.addAll(entry.further);
      rows.add(row);
    }
    List<String> header = new ArrayList<>(List.of("", "elpd", "SE", "Difference", "SE"));
    header.addAll(furtherColumns);
    String caption =
        "Held-out log score (elpd) against constant weights; to the right is better. Bars span one"
            + " and two standard errors of the paired difference."
            + (infinite ? " Infinite differences appear only in the table." : "");
    page.figure(new Figure("elpd", caption).add(panel))
        .table("The same in figures; differences are from complete pooling. " + note, header, rows);
  }

  /** Points with bars of one and two standard errors. */
  static void drawDifferences(Panel panel, Style style, double[] at, List<ElpdDifference> gains) {
    panel
        .innerIntervals(style, at, shifted(gains, -1), shifted(gains, 1))
        .intervals(style, at, shifted(gains, 0), shifted(gains, -2), shifted(gains, 2));
  }

  /** Each difference, plus this many of its standard errors. */
  static double[] shifted(List<ElpdDifference> gains, int standardErrors) {
    double[] values = new double[gains.size()];
    for (int i = 0; i < values.length; i++) {
      ElpdDifference gain = gains.get(i);
      values[i] = gain.difference() + (standardErrors == 0 ? 0 : standardErrors * gain.se());
    }
    return values;
  }
}
