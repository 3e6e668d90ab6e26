package io.hierstack.report;

import io.hierstack.common.Warning;
import io.hierstack.evaluate.Separation;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.model.LogDensities;
import io.hierstack.report.Exploration.Screen;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.List;

/** The words and the page of an {@link Exploration}. */
final class ExplorationPage {
  private static final int MOST_PANELS = 300;

  private static final String ON_BOUNDS =
      "epsilon(L) is the share of rows won by less than L; the bounds are tight if it is small. A"
          + " model with no weight wins at most the given share of the rows, and constant weights gain at"
          + " least so much a row over the best model. A dash promises no gain.";

  private final Exploration exploration;
  private final Separation separation;
  private final LogDensities densities;
  private final ShownModels shown;
  private final int reference;

  ExplorationPage(Exploration exploration, LogDensities densities, int reference) {
    this.exploration = exploration;
    this.separation = exploration.separation();
    this.densities = densities;
    this.shown = new ShownModels(exploration.models(), separation.winningShares());
    this.reference = reference;
  }

  static List<String> findings(Exploration exploration) {
    Separation separation = exploration.separation();
    return List.of(
        Text.format(
            "Model “%s” has the highest density most often, in %s of the rows. In %s of the rows"
                + " the winner leads the runner-up by 1 or more in log density.",
            exploration.models().get(Stats.argMax(separation.winningShares())),
            Text.percent(separation.largestShare()),
            Text.percent(1 - separation.epsilon(1))),
        Text.format(
            "On these rows, constant weights gain %s per row over the best single model. An oracle"
                + " that knew each row’s winner would gain %s more; weights that see only the"
                + " inputs cannot pass that, and usually gain far less.",
            Text.significant(separation.stackingGain() < 1e-9 ? 0 : separation.stackingGain(), 2),
            Text.significant(separation.varyingGainCeiling(), 2)),
        covariateFinding(exploration.screens()));
  }

  static String noVerdict(LogDensities densities) {
    return Text.format(
        "No verdict: in %,d of %s a model’s score is unreliable, so nothing below says which model"
            + " is better, or where. The warnings name the models, the rows and the remedy.",
        densities.unreliableRows().length, Text.count(densities.rowCount(), "row"));
  }

  static String text(Exploration exploration) {
    Separation separation = exploration.separation();
    TextTable shares = new TextTable("model", "winning share", "constant weight");
    for (int k = 0; k < exploration.models().size(); k++) {
      shares
          .row(exploration.models().get(k))
          .add(3, separation.winningShares()[k], separation.stackingWeights()[k]);
    }
    return String.join(
            "\n\n",
            String.join("\n", findings(exploration).stream().map(TextTable::paragraph).toList()),
            shares.toString(),
            bounds(separation) + "\n" + TextTable.paragraph(ON_BOUNDS))
        + (exploration.screens().isEmpty() ? "" : "\n\n" + screens(exploration));
  }

  private static String covariateFinding(List<Screen> screens) {
    if (screens.isEmpty()) {
      return "The table has no usable covariate, so the weights can only be constant.";
    }
    List<String> clear = screens.stream().filter(Screen::standsOut).map(Screen::column).toList();
    return clear.isEmpty()
        ? "No covariate stands out when taken alone, so constant weights may be enough."
            + " The suggested formula only tries those that come nearest."
        : "The best weights appear to change with " + Text.list(clear) + ".";
  }

  String html(String source, List<Covariate> covariates, List<Warning> earlier) {
    Page page =
        new Page(
            "Where the models differ",
            Text.format(
                "%s: %s, %s, before any fit",
                source,
                Text.count(densities.rowCount(), "row"),
                Text.count(densities.models().size(), "model")));
    page.findings(exploration.findings())
        .warnings(ComparisonReport.messages(earlier, exploration.typedWarnings()));
    if (!covariates.isEmpty()) {
      addSuggestion(page);
      addDifferences(page, covariates);
    }
    addShares(page);
    addBounds(page);
    return page.html();
  }

  private void addSuggestion(Page page) {
    page.section("A formula to start from");
    page.paragraph("To predict well, use “--by auto”. With these covariates it stands for:")
        .code(exploration.autoFormula().toString())
        .paragraph("For weights that are easier to explain, the screen below suggests:")
        .code(exploration.suggestedFormula().toString());
    page.paragraph(
        "That is a starting point, not a tested choice. The screen takes one covariate at a time,"
            + " so it misses interactions and counts correlated columns twice. Add what you know,"
            + " keep only inputs that are known when you predict, and check the gain with"
            + " “hierstack compare”.");
    page.table(
        "The screen. The p-value is that of an approximate score test that the best weights are"
            + " the same at every level, or in every bin, of the covariate. Covariates stand out at"
            + " a false discovery rate of 10%.",
        screens(exploration));
  }

  private void addDifferences(Page page, List<Covariate> covariates) {
    int count = Math.min(covariates.size(), MOST_PANELS / shown.count());
    page.section("Differences in log density");
    page.paragraph(
        Text.format(
            "Each panel shows one model’s log density minus that of “%s”, so above zero that model"
                + " predicts better. A mean that crosses zero marks a covariate worth using.%s%s",
            densities.models().get(reference),
            shown.note("winning shares"),
            count < covariates.size()
                ? Text.format(
                    " Only the %d covariates with the strongest evidence are drawn; --covariates"
                        + " chooses others.",
                    count)
                : ""));
    DifferenceFigures figures = new DifferenceFigures(densities, shown, reference, count);
    for (Covariate covariate : covariates.subList(0, count)) {
      page.figure(figures.against(covariate));
    }
  }

  private void addShares(Page page) {
    Axis models = Axis.categories("", shown.names());
    Panel shares = new Panel("Winning share", Axis.of("Share of rows").range(0, 1), models);
    Panel weights = new Panel("Constant stacking weight", Axis.of("Weight").range(0, 1), models);
    for (int m = 0; m < shown.count(); m++) {
      double[] at = {m};
      Style style = shown.style(m).unlisted();
      shares.bars(style, at, new double[] {separation.winningShares()[shown.index(m)]});
      weights.bars(style, at, new double[] {separation.stackingWeights()[shown.index(m)]});
    }
    page.section("Winning shares and bounds")
        .figure(
            new Figure(
                    "winning shares",
                    "The share of rows in which each model has the highest density, and the best"
                        + " constant weights. The two agree when winners win by wide margins."
                        + shown.note("winning shares"))
                .add(shares)
                .add(weights));
  }

  private void addBounds(Page page) {
    page.table(
        "The bounds of Yao, Pirš, Vehtari and Gelman, with their remainders kept, so that they hold"
            + " on any table. "
            + ON_BOUNDS,
        bounds(separation));
  }

  private static TextTable screens(Exploration exploration) {
    TextTable table = new TextTable("term", "missing", "p-value", "stands out");
    for (Screen screen : exploration.screens()) {
      table.row(
          screen.term().toString(),
          Text.whole(screen.missing()),
          screen.pValue() < 1e-4 ? "<0.0001" : Text.fixed(screen.pValue(), 4),
          screen.standsOut() ? "yes" : "no");
    }
    return table;
  }

  private static TextTable bounds(Separation separation) {
    TextTable table =
        new TextTable("margin L", "epsilon(L)", "most share at zero weight", "least stacking gain");
    for (double margin : Exploration.MARGINS) {
      double gain = separation.stackingGainBound(margin);
      table
          .row(Text.fixed(margin, 1))
          .add(3, separation.epsilon(margin), separation.zeroWeightShareBound(margin))
          .add(List.of(gain > 0 ? Text.fixed(gain, 3) : "-"));
    }
    return table;
  }
}
