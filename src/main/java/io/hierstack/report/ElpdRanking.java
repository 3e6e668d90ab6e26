package io.hierstack.report;

import io.hierstack.internal.strings.TextTable;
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
  private static final double DWARFING_RATIO = 12;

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

  /**
   * Adds a figure and a table.
   *
   * @param ofInterest how many of the first entries a close-up must show, if others dwarf them
   */
  static void addTo(
      Page page, List<Entry> entries, int ofInterest, List<String> furtherColumns, String note) {
    List<Entry> ranked = new ArrayList<>(entries);
    ranked.sort(Comparator.comparingDouble(Entry::elpd).reversed());
    Axis y = Axis.categories("", ranked.stream().map(Entry::name).toList());
    Axis x = Axis.of("elpd minus that of constant weights");
    double near = reach(entries.subList(0, ofInterest));
    boolean dwarfed = near > 0 && reach(entries) > DWARFING_RATIO * near;
    boolean infinite = ranked.stream().anyMatch(entry -> !Double.isFinite(entry.gain.se()));
    TextTable table = new TextTable("", "elpd", "se", "difference", "se").add(furtherColumns);
    for (Entry entry : ranked) {
      table.row(entry.name).add(1, entry.elpd, entry.se, entry.gain.difference(), entry.gain.se());
      table.add(entry.further);
    }
    String caption =
        "Held-out log score (elpd) against constant weights; to the right is better. Bars span one"
            + " and two standard errors of the paired difference."
            + (infinite ? " Infinite differences appear only in the table." : "");
    Figure figure = new Figure("elpd", caption).add(panel(dwarfed ? "All" : "", x, y, ranked));
    if (dwarfed) {
      figure.add(panel("Close-up", x.range(-near, near), y, ranked));
    }
    page.figure(figure)
        .table("The same in figures; differences are from constant weights. " + note, table);
  }

  private static Panel panel(String title, Axis x, Axis y, List<Entry> ranked) {
    Panel panel = new Panel(title, x, y).verticalLine(Style.ink("").dashed(), 0);
    for (int place = 0; place < ranked.size(); place++) {
      Entry entry = ranked.get(place);
      drawDifferences(panel, entry.style, new double[] {place}, List.of(entry.gain));
    }
    return panel;
  }

  /** How far from zero the finite bars go. */
  private static double reach(List<Entry> entries) {
    return entries.stream()
        .mapToDouble(entry -> Math.abs(entry.gain.difference()) + 2 * entry.gain.se())
        .filter(Double::isFinite)
        .reduce(0, Math::max);
  }

  /** Points with bars of one and two standard errors. */
  static void drawDifferences(Panel panel, Style style, double[] at, List<ElpdDifference> gains) {
    panel
        .innerIntervals(style, at, shifted(gains, -1), shifted(gains, 1))
        .intervals(style, at, shifted(gains, 0), shifted(gains, -2), shifted(gains, 2));
  }

  /** Each difference, plus this many of its standard errors. */
  static double[] shifted(List<ElpdDifference> gains, int standardErrors) {
    return gains.stream()
        .mapToDouble(
            gain -> gain.difference() + (standardErrors == 0 ? 0 : standardErrors * gain.se()))
        .toArray();
  }
}
