package io.hierstack.report;

import io.hierstack.common.Warning;
import io.hierstack.evaluate.BacktestResult;
import io.hierstack.evaluate.BacktestResult.Period;
import io.hierstack.evaluate.Score;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.List;

/** The page of a backtest: how the methods' scores and weights moved through time. */
public final class BacktestReport {
  private static final int MOST_PERIODS = 400;
  private static final int MOST_PATH_FIGURES = 4;
  private static final Style ZERO = Style.ink("").dashed();

  private final BacktestResult backtest;
  private final String reference;
  private final int[] drawn;
  private final double[] times;
  private final Axis time;

  private BacktestReport(BacktestResult backtest) {
    this.backtest = backtest;
    reference = backtest.overall().completePooling().name();
    drawn = Picks.evenly(backtest.periods().size(), MOST_PERIODS);
    times = Picks.at(backtest.periods(), drawn).stream().mapToDouble(Period::origin).toArray();
    time = backtest.hasDates() ? Axis.dates(backtest.timeColumn()) : Axis.of(backtest.timeColumn());
  }

  /** One self-contained HTML document. */
  public static String html(BacktestResult backtest) {
    return html(backtest, List.of());
  }

  /** The same, also showing warnings from before the backtest, such as its table's. */
  public static String html(BacktestResult backtest, List<Warning> earlier) {
    return new BacktestReport(backtest).page(earlier).html();
  }

  private Page page(List<Warning> earlier) {
    ComparisonReport overall = new ComparisonReport(backtest.overall());
    Page page = overall.opening("Would varying weights have helped at the time?", earlier);
    List<Period> periods = backtest.periods();
    page.section("Through time")
        .paragraph(
            Text.format(
                "In each of %s, the first starting at %s and the last at %s, weights were learned from earlier rows alone and"
                    + " scored on that period’s. The rows of a period tend to err together, so standard errors count"
                    + " periods; those within a single period count its rows.%s",
                Text.count(periods.size(), "period"),
                periods.get(0).label(),
                periods.get(periods.size() - 1).label(),
                drawn.length < periods.size()
                    ? " The figures show " + drawn.length + " periods."
                    : ""));
    List<Score> rivals = overall.rivals();
    if (!rivals.isEmpty()) {
      page.figure(cumulative(rivals)).figure(running(rivals));
    }
    page.section("The weights’ paths");
    List<Score> formulas =
        rivals.stream()
            .filter(s -> s.kind() == Score.Kind.FORMULA)
            .limit(MOST_PATH_FIGURES)
            .toList();
    for (Score method :
        formulas.isEmpty() ? List.of(backtest.overall().completePooling()) : formulas) {
      page.figure(paths(method));
    }
    overall.addScores(page);
    return page;
  }

  private Figure cumulative(List<Score> rivals) {
    Figure figure =
        new Figure(
            "cumulative elpd",
            "The elpd against complete pooling, summed up to and including each period; above zero"
                + " is better. Bands span one and two standard errors, and each panel has its own"
                + " scale. A line stops where the difference becomes infinite.");
    for (Score rival : rivals) {
      List<ElpdDifference> path = Picks.at(backtest.cumulative(rival.name(), reference), drawn);
      Style style = ComparisonReport.style(rival);
      Panel panel = new Panel(rival.name(), time, Axis.of("Cumulative difference"));
      for (int errors : List.of(2, 1)) {
        panel.band(
            Style.grey(""),
            times,
            ElpdRanking.shifted(path, -errors),
            ElpdRanking.shifted(path, errors));
      }
      figure.add(panel.horizontalLine(ZERO, 0).line(style, times, ElpdRanking.shifted(path, 0)));
    }
    return figure.columns(rivals.size() == 4 ? 2 : 3);
  }

  private Figure running(List<Score> rivals) {
    Figure figure =
        new Figure(
            "elpd by period",
            "The same difference within each period, with one and two standard errors. Each panel"
                + " has its own scale.");
    for (Score rival : rivals) {
      List<ElpdDifference> gains = Picks.at(backtest.running(rival.name(), reference), drawn);
      Panel panel = new Panel(rival.name(), time, Axis.of("Difference")).horizontalLine(ZERO, 0);
      ElpdRanking.drawDifferences(panel, ComparisonReport.style(rival), times, gains);
      figure.add(panel);
    }
    return figure.columns(rivals.size() == 4 ? 2 : 3);
  }

  private Figure paths(Score method) {
    ShownModels shown = new ShownModels(backtest.overall().models(), method.meanWeights());
    double[][] weights = Stats.transpose(backtest.weightPath(method.name()));
    double[][] constant = Stats.transpose(backtest.weightPath(reference));
    Axis y = Axis.of("Weight").range(0, 1);
    Figure figure =
        new Figure(
            "weight paths",
            Text.format(
                "The weights of %s, averaged over the rows of each period. They move both because"
                    + " the weights are learned anew and because the rows’ inputs change.%s",
                method.name(), shown.note("average weights")));
    for (int m = 0; m < shown.count(); m++) {
      figure.add(
          new Panel(shown.name(m), time, y)
              .thinLine(FitView.CONSTANT, times, Stats.pick(constant[shown.index(m)], drawn))
              .line(shown.style(m).unlisted(), times, Stats.pick(weights[shown.index(m)], drawn)));
    }
    return figure;
  }
}
