package io.hierstack.report;

import static io.hierstack.panel.Panel.HORIZON;

import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Gaps;
import io.hierstack.internal.strings.Text;
import io.hierstack.leaderboard.Leaderboard;
import io.hierstack.model.Cells;
import io.hierstack.model.Input;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import io.hierstack.table.Column;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The page of a fit: where each model is good, whether that helped, and whether to believe it. */
public final class FitReport {
  /** These bound the page's size, and the time a browser takes to draw it. */
  private static final int MOST_CURVE_PANELS = 200;

  private static final int MOST_CELL_TERMS = 6;

  private final StackingFit fit;
  private final FitView view;
  private final ImportanceFigures importance;
  private final List<WeightCurves> curves = new ArrayList<>();
  private final List<CellWeights> cells = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  private FitReport(StackingFit fit) {
    this.fit = fit;
    view = new FitView(fit);
    importance = new ImportanceFigures(view);
    if (!view.varies()) {
      return;
    }
    List<Term> terms = new ArrayList<>(fit.formula().terms());
    for (String name : importance.topColumns()) {
      boolean text = view.table.column(name).kind() == Column.Kind.TEXT;
      terms.add(text ? Terms.cells(name).allowMissing() : Terms.linear(name));
    }
    Map<String, Input> inputs = new LinkedHashMap<>();
    terms.forEach(
        term -> term.inputs().forEach(input -> inputs.putIfAbsent(input.column(), input)));
    for (Input input : inputs.values()) {
      if (Gaps.filledRows(view.table, input.column()).length == 0) {
        continue;
      }
      if (curves.size() < MOST_CURVE_PANELS / Math.max(5, view.shown.count())) {
        curves.add(new WeightCurves(view, input));
      } else {
        leftOut.add(input.column());
      }
    }
    Set<List<String>> seen = new HashSet<>();
    for (Term term : terms) {
      // A term's continuous inputs have their curves above.
      boolean hasLevels =
          switch (term.kind()) {
            case CELLS -> true;
            case INTERCEPT, FEATURES, GP, OWN, TREES, AUTO -> false;
          };
      if (hasLevels && seen.add(term.columns())) {
        if (cells.size() < MOST_CELL_TERMS) {
          cells.add(new CellWeights(view, (Cells) term));
        } else {
          leftOut.add(term.toString());
        }
      }
    }
  }

  /** One self-contained HTML document. */
  public static String html(StackingFit fit) {
    return new FitReport(fit).page().html();
  }

  /** The same in brief, as the plain text that the {@code fit} command prints. */
  public static String text(StackingFit fit) {
    return new FitSummary(new FitView(fit)).text();
  }

  private Page page() {
    Optional<Leaderboard> board = fit.leaderboard();
    String title =
        board.isPresent() ? "The blend, and where each model is good" : "Where each model is good";
    Page page = new Page(fit.isPriorOnly() ? "What the prior allows" : title, view.heading());
    board.ifPresent(
        losses -> BlendFigures.addLeaderboard(page, losses, fit.blendVerdict().stream().toList()));
    List<String> byInput = new ArrayList<>(importance.findings());
    curves.forEach(curve -> byInput.add(curve.finding()));
    cells.forEach(term -> byInput.add(term.finding()));
    page.findings(FitFindings.of(view, byInput)).warnings(Warning.messages(fit.typedWarnings()));
    board.ifPresent(losses -> addForecasts(page, losses));
    addWeights(page);
    if (!fit.isPriorOnly()) {
      FitScores.addTo(page, view);
    }
    fit.diagnostics()
        .ifPresent(
            diagnostics -> {
              if (!fit.isPriorOnly()) {
                FitChecks.addScales(page, view);
                FitChecks.addParetoK(page, fit);
              }
              FitChecks.addSampler(page, fit, diagnostics);
            });
    return page.section("Provenance").facts(provenance());
  }

  private void addForecasts(Page page, Leaderboard board) {
    if (fit.panel().isPresent() && board.predictions().classes().isEmpty()) {
      page.section("A few series").figure(PanelFigures.series(view, fit.panel().get(), board));
    }
    BlendFigures.addCalibration(page, board, view.table, fit.formula().commonColumns());
  }

  private void addWeights(Page page) {
    page.section("Weights");
    if (!view.varies()) {
      page.figure(constantWeights());
    }
    if (view.varies() && fit.panel().isPresent() && view.table.has(HORIZON)) {
      page.figure(PanelFigures.byHorizon(view, HORIZON));
    }
    importance.addTo(page);
    curves.forEach(curve -> page.figure(curve.figure()));
    cells.forEach(term -> term.addTo(page));
    if (!leftOut.isEmpty()) {
      page.paragraph("There is no room for figures of " + Text.list(leftOut) + ".");
    }
    if (!fit.isPriorOnly()) {
      page.table(
          "Each model’s own score, and its weight in the training rows. A weight measures what a"
              + " model adds to the others, not the probability that it is true.",
          view.weightTable(Integer.MAX_VALUE));
    }
  }

  private Figure constantWeights() {
    Axis y = Axis.categories("", view.shown.names());
    Panel panel = new Panel("", Axis.of("Weight").range(0, 1), y);
    double[][][] draws = view.blockDraws(view.table.rows(new int[] {0}), 1);
    for (int m = 0; m < view.shown.count(); m++) {
      Style style = view.shown.style(m).unlisted();
      if (view.hasDraws()) {
        new DrawBands(draws[m]).drawIntervals(panel, style, m);
      } else {
        panel.bars(style, new double[] {m}, draws[m][0]);
      }
    }
    String spread = ": the " + view.distribution() + " mean, with 50% and 90% intervals.";
    String caption = "The weights" + (view.hasDraws() ? spread : ".");
    return new Figure("weights", caption + view.shown.note("weights")).add(panel);
  }

  private Map<String, String> provenance() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("method", fit.method().toString());
    if (fit.method().usesFormula()) {
      facts.put("formula", fit.formula().toString());
    }
    SamplerSettings sampler = fit.sampler();
    if (fit.diagnostics().isPresent()) {
      facts.put("coding", fit.coding().toString());
      facts.put("engine", fit.engine().toString());
      facts.put(
          "sampler",
          Text.format(
              "%s of %,d draws after %,d of warm-up, adapt delta %s",
              Text.count(sampler.chains(), "chain"),
              sampler.draws(),
              sampler.warmup(),
              sampler.adaptDelta()));
    }
    facts.put("seed", String.valueOf(sampler.seed()));
    fit.provenance().forEach((key, value) -> facts.put(key.replace('_', ' '), value));
    return facts;
  }
}
