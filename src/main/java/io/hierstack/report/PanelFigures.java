package io.hierstack.report;

import io.hierstack.encoding.Gaps;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.model.PanelColumns;
import io.hierstack.model.Terms;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import io.hierstack.table.Column;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** The figures of a panel of forecasts: weights by horizon, and a few of its series. */
final class PanelFigures {
  private static final int MOST_HORIZONS = 60;
  private static final int SERIES_SHOWN = 4;
  private static final int MOST_DATES = 120;

  private PanelFigures() {}

  static Figure byHorizon(FitView view, String column) {
    RowBins bins = RowBins.of(view.table, column, MOST_HORIZONS);
    double[] horizons = bins.means(Gaps.numbers(view.table, column));
    Panel panel = new Panel("", Axis.of("Horizon"), Axis.of("Weight").range(0, Double.NaN));
    for (int m = 0; m < view.shown.count(); m++) {
      double[] weights = bins.means(view.weights[view.shown.index(m)]);
      Style style = view.shown.style(m);
      panel.line(style, horizons, weights).points(style, horizons, weights);
    }
    String caption = "Each model’s mean weight by the number of steps ahead.";
    return new Figure("weights by horizon", caption + view.shown.note("average weights"))
        .add(panel)
        .panelHeight(220);
  }

  /** The series are spread evenly over the ranking by loss, so that they flatter no one. */
  static Figure series(FitView view, PanelColumns columns, Leaderboard board) {
    String[] labels = new String[view.table.rowCount()];
    Arrays.fill(labels, "");
    if (!columns.series().isEmpty()) {
      labels = Terms.cells(columns.series().toArray(String[]::new)).labels(view.table);
    }
    int[] scored = board.rows();
    RowBins series =
        RowBins.ofLevels(Picks.at(Arrays.asList(labels), scored).toArray(String[]::new));
    int[] worstFirst = Picks.descending(series.means(board.byRow(Leaderboard.BLEND, board.loss())));
    Figure figure =
        new Figure(
            "series",
            Text.format(
                "Held-out forecasts of %s, from a hard one to an easy one by %s. Each date has the"
                    + " forecast from the latest origin: the blend’s median with its 50%% and 90%%"
                    + " bands, and each model’s as a thin line.%s",
                series.count() > SERIES_SHOWN ? SERIES_SHOWN + " of the series" : "the series",
                board.loss().heading(),
                view.shown.note("average weights")));
    for (int place : Picks.evenly(worstFirst.length, SERIES_SHOWN)) {
      int[] rows = Arrays.stream(series.rows(worstFirst[place])).map(i -> scored[i]).toArray();
      figure.add(panel(view, columns, board, series.name(worstFirst[place]), rows));
    }
    return figure.columns(2).panelHeight(200);
  }

  private static Panel panel(
      FitView view, PanelColumns columns, Leaderboard board, String title, int[] own) {
    Column date = view.table.column(columns.date());
    double[] dates = date.numbers();
    double[] origins = view.table.column(columns.origin().orElse(date.name())).numbers();
    TreeMap<Double, Integer> latest = new TreeMap<>();
    for (int row : own) {
      latest.merge(dates[row], row, (a, b) -> origins[a] > origins[b] ? a : b);
    }
    int[] rows =
        latest.values().stream()
            .skip(Math.max(0, latest.size() - MOST_DATES))
            .mapToInt(row -> row)
            .toArray();
    double[] times = Stats.pick(dates, rows);
    Predictions given = board.predictions();
    Axis x = date.kind() == Column.Kind.DATE ? Axis.dates(date.name()) : Axis.of(date.name());
    Panel panel = new Panel(title, x, Axis.of(given.scoring().outcome().orElse("")));
    List<Predictive> blend =
        Arrays.stream(rows).mapToObj(row -> board.forecast(Leaderboard.BLEND, row)).toList();
    new DrawBands(blend).drawCurve(panel, Style.ink(Leaderboard.BLEND), times);
    for (int m = 0; m < view.shown.count(); m++) {
      int model = view.shown.index(m);
      IntToDoubleFunction median =
          row -> given.get(row, model).map(forecast -> forecast.quantile(0.5)).orElse(Double.NaN);
      panel.thinLine(view.shown.style(m), times, Stats.each(rows, median));
    }
    return panel.points(Style.ink("outcome"), times, Stats.each(rows, given::observed));
  }
}
