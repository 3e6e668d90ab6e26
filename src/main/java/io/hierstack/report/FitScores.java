package io.hierstack.report;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.loo.ElpdDifference;
import io.hierstack.loo.Loo;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A fit's held-out log score beside its rivals', as a table and as a section of its page. */
final class FitScores {
  private static final String THIS_FIT = "this fit";

  private FitScores() {}

  static TextTable table(FitView view) {
    Map<String, Loo> scores = stacks(view);
    Map.Entry<String, Loo> best =
        Collections.max(
            view.fit.modelLoo().entrySet(), Comparator.comparing(model -> model.getValue().elpd()));
    scores.put("best single model: " + best.getKey(), best.getValue());
    TextTable table = new TextTable("held-out score", "elpd", "se", "this fit's gain", "se");
    scores.forEach(
        (name, loo) -> {
          table.row(name).add(1, loo.elpd(), loo.se());
          ElpdDifference gain = view.fit.loo().minus(loo);
          if (!name.equals(THIS_FIT) && !Double.isNaN(gain.difference())) {
            table.add(1, gain.difference(), gain.se());
          }
        });
    return table;
  }

  /** What the table's figures are, and how they were held out. */
  static String explanation(FitView view) {
    StackingFit fit = view.fit;
    String sampled = fit.method() == Method.HIERARCHICAL ? "PSIS-LOO" : "10-fold cross-validation";
    return "elpd sums held-out rows' log densities; higher is better. "
        + (fit.looksForward()
            ? "Each origin is scored by a fit to its past."
            : fit.groupColumn()
                .map(column -> "Each score is for a new " + column + ", and each se counts those.")
                .orElse("This fit is scored by " + sampled + "."))
        + (Stats.variance(view.rowWeights) > 0 ? " Sums use the row weights." : "");
  }

  static void addTo(Page page, FitView view) {
    StackingFit fit = view.fit;
    List<ElpdRanking.Entry> entries = new ArrayList<>();
    stacks(view)
        .forEach(
            (name, loo) ->
                entries.add(
                    entry(fit, name, entries.isEmpty() ? Style.ink("") : Style.grey(""), loo)));
    List<Loo> models = List.copyOf(fit.modelLoo().values());
    for (int m = 0; m < view.shown.count(); m++) {
      Style style = view.shown.style(m).unlisted();
      entries.add(entry(fit, view.shown.name(m), style, models.get(view.shown.index(m))));
    }
    page.section(fit.leaderboard().isEmpty() ? "Did it help?" : "Did the weights help?")
        .paragraph(fit.verdict().toString());
    ElpdRanking.addTo(
        page, entries, 1, List.of(), explanation(view) + view.shown.note("average weights"));
    fit.notes().forEach(page::paragraph);
  }

  /** This fit, and then the simpler stacks that its verdict compares it with. */
  private static Map<String, Loo> stacks(FitView view) {
    Map<String, Loo> stacks = new LinkedHashMap<>(Map.of(THIS_FIT, view.fit.loo()));
    if (view.fit.method() != Method.COMPLETE_POOLING || view.fit.gain().se() > 0) {
      stacks.put("constant weights (complete pooling)", view.fit.constantLoo());
    }
    if (view.fit.method() == Method.HIERARCHICAL && view.varies()) {
      stacks.put("the same with no terms", view.fit.withoutTerms().loo());
    }
    return stacks;
  }

  private static ElpdRanking.Entry entry(StackingFit fit, String name, Style style, Loo loo) {
    return new ElpdRanking.Entry(
        name, style, loo.elpd(), loo.se(), loo.minus(fit.constantLoo()), List.of());
  }
}
