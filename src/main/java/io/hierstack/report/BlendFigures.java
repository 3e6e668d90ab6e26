package io.hierstack.report;

import io.hierstack.evaluate.Calibration;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.strings.Text;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.leaderboard.Loss;
import io.hierstack.leaderboard.Measure;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import io.hierstack.table.Table;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sections on a blend's held-out forecasts: their losses, and whether they are calibrated. */
final class BlendFigures {
  private static final int MOST_INPUTS = 3;
  private static final int MOST_LEVELS = 8;
  private static final int BINS = 5;

  /** The share of outcomes inside the 90% interval, as [blend][group], in groups of an input. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Coverage(String input, List<String> groups, Band[] byBlend, double unevenness) {}

  private BlendFigures() {}

  static void addLeaderboard(Page page, Leaderboard board, Collection<Verdict> verdicts) {
    List<List<String>> cells = board.cells(ShownModels.MOST);
    String explained =
        board.predictions().classes().isEmpty()
            ? "RMSE is the typical error of the mean, MAE that of the median, and CRPS that of the"
                + " whole distribution. A 90% interval should cover 90% of outcomes, and be narrow."
            : "Log loss and the Brier score judge the probabilities. AUC, for which higher is"
                + " better, judges only their order. Calibration error is how far they stray from"
                + " the observed shares.";
    page.section("How good is the blend?");
    verdicts.forEach(verdict -> page.verdict(verdict.toString()));
    page.table(
        Text.format(
            "Losses on %s; lower is better. %s%s The greedy ensemble averages a selection of the models, and a stack is a regression on them.",
            Text.count(board.rows().length, "held-out row"),
            explained,
            board.measures().contains(Loss.MASE)
                ? " MASE and the scaled pinball loss are MAE and CRPS in units of each series’ own scale."
                : ""),
        cells.get(0),
        cells.subList(1, cells.size()));
  }

  /** The inputs are those of the table's columns against which coverage may be drawn. */
  static void addCalibration(Page page, Leaderboard board, Table table, List<String> inputs) {
    Map<String, Calibration> blends = new LinkedHashMap<>();
    board.blends().stream()
        .sorted(Comparator.comparing(name -> !name.equals(Leaderboard.MIXTURE)))
        .forEach(name -> blends.put(label(board, name), Calibration.of(board, name)));
    page.section("Are the forecasts calibrated?").figure(CalibrationFigure.of(blends));
    if (!board.predictions().classes().isEmpty()) {
      return;
    }
    int[] rows = board.rows();
    Table scored = table.rows(rows);
    List<Coverage> shown = new ArrayList<>();
    inputs.stream()
        .map(name -> coverage(board, name, RowBins.of(scored, name, BINS)))
        .filter(coverage -> coverage.groups.size() > 1)
        .sorted(Comparator.comparingDouble(coverage -> -coverage.unevenness))
        .limit(MOST_INPUTS)
        .forEach(shown::add);
    double[] centres =
        Arrays.stream(rows)
            .mapToDouble(row -> board.forecast(board.blends().get(0), row).quantile(0.5))
            .toArray();
    Table forecasts = Table.builder().add("forecast", centres).build();
    shown.add(coverage(board, "the forecast’s median", RowBins.of(forecasts, "forecast", BINS)));
    page.figure(figure(board, shown));
  }

  private static String label(Leaderboard board, String blend) {
    return !board.blends().contains(Leaderboard.MIXTURE)
        ? blend
        : blend + (blend.equals(Leaderboard.MIXTURE) ? ", before" : ", after") + " calibration";
  }

  private static Coverage coverage(Leaderboard board, String input, RowBins groups) {
    int[] chosen = Picks.largest(groups.sizes(), MOST_LEVELS);
    Band[] bands = new Band[board.blends().size()];
    double unevenness = 0;
    for (int b = 0; b < bands.length; b++) {
      double[] covered = board.byRow(board.blends().get(b), Measure.Check.COVERAGE_90);
      double[] departures = new double[chosen.length];
      double overall = Stats.mean(covered);
      bands[b] = new Band(chosen.length);
      for (int g = 0; g < chosen.length; g++) {
        double[] own = groups.values(chosen[g], covered);
        bands[b].setShare(g, Stats.mean(own), own.length);
        departures[g] = (Stats.mean(own) - overall) * Math.sqrt(own.length);
      }
      unevenness = Math.max(unevenness, Vectors.dot(departures, departures) / chosen.length);
    }
    return new Coverage(input, groups.namesWithSizes(chosen), bands, unevenness);
  }

  private static Figure figure(Leaderboard board, List<Coverage> inputs) {
    Figure figure =
        new Figure(
            "coverage",
            "How often the 90% interval held the outcome, for the inputs along which that varies"
                + " most (rows in brackets). To the left of the dashed line the intervals are too"
                + " narrow. Bars are 90% intervals if rows are independent.");
    Axis x = Axis.of("Coverage of the 90% interval").range(Double.NaN, 1);
    for (Coverage input : inputs) {
      Axis y = Axis.categories("", input.groups);
      Panel panel = new Panel(input.input, x, y).verticalLine(Style.ink("").dashed(), 0.9);
      for (int b = 0; b < input.byBlend.length; b++) {
        String name = label(board, board.blends().get(b));
        Style style = b == 0 ? Style.ink(name) : Style.grey(name).hollow();
        input.byBlend[b].drawIntervals(panel, style, y.positions(b, input.byBlend.length));
      }
      figure.add(panel);
    }
    return figure.columns(2);
  }
}
