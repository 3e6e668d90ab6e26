package io.hierstack.report;

import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Gaps;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.model.Input;
import io.hierstack.model.Term;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    for (Input input : WeightCurves.inputs(fit.formula(), importance.continuous())) {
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
    List<Term> terms = new ArrayList<>(fit.formula().terms());
    terms.addAll(importance.levels());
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

  private Page page() {
    Page page =
        new Page(
            fit.isPriorOnly() ? "What the prior allows" : "Where each model is good", subtitle());
    List<String> byInput = new ArrayList<>(importance.findings());
    curves.forEach(curve -> byInput.add(curve.finding()));
    cells.forEach(term -> byInput.add(term.finding()));
    page.findings(FitFindings.of(view, byInput)).warnings(Warning.messages(fit.typedWarnings()));
    addWeights(page);
    if (!fit.isPriorOnly()) {
      FitScores.addTo(page, view, methodName());
      FitScores.addCalibration(page, view);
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

  private String subtitle() {
    return Text.format(
        "%s of %s on %s%s",
        methodName(),
        Text.count(fit.models().size(), "model"),
        Text.count(view.table.rowCount(), "row"),
        view.varies() ? ", by " + fit.formula() : "");
  }

  private String methodName() {
    return switch (fit.method()) {
      case POINTWISE_SELECTION -> "Pointwise selection";
      case HIERARCHICAL -> view.varies() ? "Hierarchical stacking" : "Bayesian stacking";
      case COMPLETE_POOLING -> "Complete pooling";
      case NO_POOLING -> "No pooling";
      case SELECTION -> "Selection";
      case PSEUDO_BMA -> "Pseudo-BMA";
      case PSEUDO_BMA_PLUS -> "Pseudo-BMA+";
    };
  }

  private void addWeights(Page page) {
    page.section("Weights");
    if (!view.varies()) {
      page.figure(constantWeights());
    }
    importance.addTo(page);
    curves.forEach(curve -> page.figure(curve.figure()));
    cells.forEach(term -> term.addTo(page));
    if (!leftOut.isEmpty()) {
      page.paragraph("There is no room for figures of " + Text.list(leftOut) + ".");
    }
    if (fit.isPriorOnly()) {
      return;
    }
    double[] leading = FitFindings.leadingShares(view);
    List<List<String>> rows = new ArrayList<>();
    for (int k : Picks.descending(view.averageWeights)) {
      List<String> row =
          List.of(
              fit.models().get(k),
              Formats.fixed(view.averageWeights[k], 3),
              Formats.fixed(view.constantWeights[k], 3),
              Formats.fixed(leading[k], 3));
      rows.add(row.subList(0, view.varies() ? 4 : 3));
    }
    page.table(
        "Each model’s weight"
            + (view.varies() ? ", averaged over the training rows" : "")
            + ". A weight measures what a model adds"
            + " to the others, not the probability that it is true.",
        List.of("Model", "This fit", "Complete pooling", "Share of rows it leads")
            .subList(0, view.varies() ? 4 : 3),
        rows);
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
