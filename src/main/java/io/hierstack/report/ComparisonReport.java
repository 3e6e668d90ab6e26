package io.hierstack.report;

import io.hierstack.common.Warning;
import io.hierstack.evaluate.Calibration;
import io.hierstack.evaluate.Comparison;
import io.hierstack.evaluate.Metric;
import io.hierstack.evaluate.Score;
import io.hierstack.internal.strings.Text;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The page of a comparison: formulas, baselines and single models on the same held-out rows. */
public final class ComparisonReport {
  private static final int MOST_CELLS = 30;
  private static final int MOST_RIVALS = 10;
  private static final int MOST_WORST_ROWS = 200;

  private final Comparison comparison;
  private final ShownModels shown;

  ComparisonReport(Comparison comparison) {
    this.comparison = comparison;
    double[] elpd = models().stream().mapToDouble(Score::elpd).toArray();
    shown = new ShownModels(comparison.models(), elpd);
  }

  /** One self-contained HTML document. */
  public static String html(Comparison comparison) {
    return html(comparison, List.of());
  }

  /** The same, also showing warnings from before the comparison, such as its table's. */
  public static String html(Comparison comparison, List<Warning> earlier) {
    ComparisonReport report = new ComparisonReport(comparison);
    Page page = report.opening("Did varying weights help?", earlier);
    report.addScores(page);
    return page.html();
  }

  /** A page with its title, findings and warnings. */
  Page opening(String title, List<Warning> earlier) {
    String subtitle =
        Text.format(
            "%s, scored on %s: %s",
            Text.count(comparison.models().size(), "model"),
            Text.count(comparison.rowCount(), "held-out row"),
            comparison.design());
    List<String> findings = new ArrayList<>(comparison.findings());
    findings.add(winner());
    Page page = new Page(title, subtitle);
    comparison
        .leaderboard()
        .ifPresent(
            board -> BlendFigures.addLeaderboard(page, board, comparison.blendVerdicts().values()));
    return page.findings(findings).warnings(messages(earlier, comparison.typedWarnings()));
  }

  static List<String> messages(List<Warning> earlier, List<Warning> own) {
    return Stream.concat(earlier.stream(), own.stream()).map(Warning::message).distinct().toList();
  }

  void addScores(Page page) {
    addRanking(page);
    addCalibration(page);
    if (rivals().isEmpty()) {
      return;
    }
    if (!comparison.cellName().isEmpty()) {
      page.section("By cell").figure(byCell());
    }
    if (worstCount() > 1) {
      page.section("The worst rows").figure(worstRows());
    }
  }

  /** The ways of weighting other than complete pooling, formulas first. */
  List<Score> rivals() {
    String reference = comparison.completePooling().name();
    return comparison.scores().stream()
        .filter(score -> score.kind() != Score.Kind.MODEL && !score.name().equals(reference))
        .limit(MOST_RIVALS)
        .toList();
  }

  /** Colours belong to the models, so methods are black or grey. */
  static Style style(Score method) {
    return method.kind() == Score.Kind.FORMULA ? Style.ink("") : Style.grey("");
  }

  private List<Score> models() {
    return comparison.scores().stream().filter(s -> s.kind() == Score.Kind.MODEL).toList();
  }

  private String winner() {
    List<Score> ranked = comparison.ranked();
    ElpdDifference lead = ranked.get(0).minus(ranked.get(1));
    return Text.format(
        "The best score is that of “%s”. Its lead over “%s” is %s%s.",
        ranked.get(0).name(),
        ranked.get(1).name(),
        Text.withSe(lead.difference(), lead.se()),
        switch (comparison.verdict(ranked.get(0).name(), ranked.get(1).name()).answer()) {
          case YES -> "";
          case NO, UNCLEAR -> ", too little to tell them apart";
          case WITHHELD -> ", which these rows cannot put to a test";
        });
  }

  private int worstCount() {
    return Math.max(1, Math.min(MOST_WORST_ROWS, comparison.rowCount() / 5));
  }

  private void addRanking(Page page) {
    List<ElpdRanking.Entry> entries = new ArrayList<>();
    for (Score score : comparison.scores()) {
      if (score.kind() != Score.Kind.MODEL) {
        entries.add(entry(score, style(score)));
      }
    }
    List<Score> models = models();
    for (int m = 0; m < shown.count(); m++) {
      entries.add(entry(models.get(shown.index(m)), shown.style(m).unlisted()));
    }
    boolean binary =
        !metrics().isEmpty() && comparison.completePooling().calibrationError().isPresent();
    List<String> further = new ArrayList<>(metrics().stream().map(Metric::toString).toList());
    if (binary) {
      further.add("Calibration error");
    }
    page.section("All held-out rows");
    ElpdRanking.addTo(
        page,
        entries,
        (int) rivals().stream().filter(score -> score.kind() == Score.Kind.FORMULA).count(),
        further,
        (binary ? "Calibration error is the L1 error over 20 equal bins; less is better." : "")
            + shown.note("elpd"));
  }

  private void addCalibration(Page page) {
    Map<String, Calibration> stacks = new LinkedHashMap<>();
    Stream.concat(
            rivals().stream().filter(score -> score.kind() == Score.Kind.FORMULA),
            Stream.of(comparison.completePooling()))
        .forEach(score -> score.calibration().ifPresent(found -> stacks.put(score.name(), found)));
    comparison
        .leaderboard()
        .ifPresent(
            board -> {
              stacks.clear();
              board.blends().forEach(blend -> stacks.put(blend, Calibration.of(board, blend)));
            });
    if (!stacks.isEmpty()) {
      page.section("Are the forecasts calibrated?").figure(CalibrationFigure.of(stacks));
    }
  }

  /** None if there is a leaderboard, which shows the same measures for the final blends. */
  private Set<Metric> metrics() {
    return comparison.leaderboard().isPresent()
        ? Set.of()
        : comparison.completePooling().metrics().keySet();
  }

  private ElpdRanking.Entry entry(Score score, Style style) {
    Map<Metric, Double> values = score.metrics();
    Stream<String> cells =
        metrics().stream()
            .map(metric -> values.containsKey(metric) ? Metric.format(values.get(metric)) : "");
    return new ElpdRanking.Entry(
        score.name(),
        style,
        score.elpd(),
        score.se(),
        score.minus(comparison.completePooling()),
        Stream.concat(
                cells,
                score.calibrationError().stream()
                    .filter(error -> !metrics().isEmpty())
                    .mapToObj(error -> Text.fixed(error, 4)))
            .toList());
  }

  private Figure byCell() {
    Map<String, Comparison> all = comparison.byCell();
    List<Map.Entry<String, Comparison>> cells = all.entrySet().stream().limit(MOST_CELLS).toList();
    Axis y =
        Axis.categories(
            "",
            cells.stream().map(c -> c.getKey() + " (" + c.getValue().rowCount() + ")").toList());
    Figure figure =
        new Figure(
            "elpd by " + comparison.cellName(),
            Text.format(
                "The elpd against complete pooling within %s of %s (rows in brackets), with one and"
                    + " two standard errors, which are rough in small cells. Each panel has its own"
                    + " scale; infinite differences are not drawn.",
                cells.size() < all.size()
                    ? Text.format("the %d largest of the %,d cells", cells.size(), all.size())
                    : "each cell",
                comparison.cellName()));
    for (Score rival : rivals()) {
      List<ElpdDifference> gains =
          cells.stream()
              .map(Map.Entry::getValue)
              .map(cell -> cell.score(rival.name()).minus(cell.completePooling()))
              .toList();
      Panel panel = new Panel(rival.name(), Axis.of("elpd minus that of complete pooling"), y);
      panel.verticalLine(Style.ink("").dashed(), 0);
      ElpdRanking.drawDifferences(panel, style(rival), y.positions(), gains);
      figure.add(panel);
    }
    return figure;
  }

  private Figure worstRows() {
    double[] counts = new double[worstCount()];
    Arrays.setAll(counts, i -> i + 1);
    double[] reference = worstMeans(comparison.completePooling());
    Axis x = Axis.of("Number of worst rows");
    Axis y = Axis.of("Difference in mean");
    Figure figure =
        new Figure(
            "worst rows",
            "The mean log density of each method’s own worst rows, minus that of complete pooling’s;"
                + " higher is safer. A line is missing if either gives some row a density of zero.");
    for (Score rival : rivals()) {
      double[] gains = worstMeans(rival);
      Arrays.setAll(gains, i -> gains[i] - reference[i]);
      figure.add(
          new Panel(rival.name(), x, y)
              .horizontalLine(Style.ink("").dashed(), 0)
              .line(style(rival), counts, gains));
    }
    return figure;
  }

  private double[] worstMeans(Score score) {
    double[] sorted = Picks.sorted(score.pointwise());
    double[] means = new double[worstCount()];
    double sum = 0;
    for (int i = 0; i < means.length; i++) {
      sum += sorted[i];
      means[i] = sum / (i + 1);
    }
    return means;
  }
}
