package io.hierstack.report;

import io.hierstack.Scale;
import io.hierstack.StackingFit;
import io.hierstack.draws.Diagnostics;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.loo.Loo;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sections on whether a sampled fit can be believed: scales, Pareto k and the sampler. */
final class FitChecks {
  private static final int MOST_SCALE_PANELS = 24;
  private static final int DRAWS_PER_SCALE = 1000;
  private static final int MOST_K_POINTS = 800;
  private static final int MOST_TRACES = 8;
  private static final int POINTS_PER_TRACE = 200;

  private FitChecks() {}

  static void addScales(Page page, FitView view) {
    Map<String, List<Scale>> byTerm = new LinkedHashMap<>();
    List<String> models = new ArrayList<>();
    for (Scale scale : view.fit.scales()) {
      String title = scale.name().replace('_', ' ') + " of " + scale.term();
      if (view.shown.names().contains(scale.model())) {
        byTerm.computeIfAbsent(title, first -> new ArrayList<>()).add(scale);
        models.add(scale.model());
      }
    }
    if (byTerm.isEmpty()) {
      return;
    }
    List<String> labels = new ArrayList<>(view.shown.names());
    labels.retainAll(models);
    labels.add(0, "(prior)");
    Axis y = Axis.categories("", labels);
    Figure figure = new Figure("scales", scalesCaption(view, byTerm.size(), labels.size() - 1));
    figure.columns(byTerm.size() == 4 ? 2 : 3);
    for (String title : byTerm.keySet().stream().limit(MOST_SCALE_PANELS).toList()) {
      List<Scale> scales = byTerm.getOrDefault(title, List.of());
      Panel panel = new Panel(title, Axis.of("Scale").range(0, Double.NaN), y);
      thinned(scales.get(0).prior()).drawIntervals(panel, Style.grey(""), 0);
      for (Scale scale : scales) {
        Style style = view.shown.style(view.shown.names().indexOf(scale.model())).unlisted();
        thinned(scale.posterior()).drawIntervals(panel, style, labels.lastIndexOf(scale.model()));
      }
      figure.add(panel);
    }
    page.section("Scales").figure(figure);
  }

  static void addParetoK(Page page, StackingFit fit) {
    Loo loo = fit.loo();
    double[] k = loo.paretoK();
    int[] drawn = rowsToDraw(k, loo.unreliableRows());
    double[] rows = Stats.each(drawn, row -> row + 1);
    double[] values = Stats.pick(k, drawn);
    String threshold = Text.fixed(loo.kThreshold(), 2);
    int high = loo.unreliableRows().length;
    String caption =
        Text.format(
            "Pareto k of the stacked model’s PSIS-LOO. It is above %s in %s.%s"
                + " It checks the weights only, not the models’ own densities.%s%s",
            threshold,
            high == 0 ? "no row" : Text.whole(high) + " of " + Text.count(k.length, "row"),
            high == 0 ? "" : whetherItMatters(fit.unreliableRows().length),
            drawn.length < k.length
                ? " The points are "
                    + Text.whole(drawn.length)
                    + " rows, with the worst among them."
                : "",
            Stats.max(values) == Double.POSITIVE_INFINITY ? " Infinite values are not drawn." : "");
    Panel panel =
        new Panel("", Axis.of("Row"), Axis.of("Pareto k"))
            .scatter(Style.ink(""), rows, values)
            .horizontalLine(Style.ink("limit of " + threshold).dashed(), loo.kThreshold());
    page.section("Pareto k").figure(new Figure("pareto k", caption).add(panel).panelHeight(180));
  }

  static void addSampler(Page page, StackingFit fit, Diagnostics sampler) {
    List<String> enough = List.of("at least " + 100 * fit.draws().chains());
    TextTable checks = new TextTable("check", "found", "wanted");
    checks.row("largest R-hat", Text.fixed(sampler.maxRhat(), 3), "at most 1.01");
    checks.row("smallest bulk ESS").add(0, Math.floor(sampler.minEssBulk())).add(enough);
    checks.row("smallest tail ESS").add(0, Math.floor(sampler.minEssTail())).add(enough);
    checks.row("divergent transitions", Text.whole(sampler.divergences()), "none");
    checks.row("transitions at the largest depth", Text.whole(sampler.treeDepthHits()), "none");
    page.section("Sampler").table("Diagnostics over every sampled parameter.", checks);
    if (fit.draws().has("lp__")) {
      page.figure(traces(fit.draws().byChain("lp__")));
    }
  }

  private static String whetherItMatters(int unreliable) {
    return " That can matter in "
        + (unreliable == 0 ? "none" : Text.whole(unreliable))
        + " of them: where the models nearly agree, the importance ratios are tightly bounded.";
  }

  private static Figure traces(double[][] chains) {
    int[] kept = Picks.evenly(chains[0].length, POINTS_PER_TRACE);
    double[] iterations = Arrays.stream(kept).mapToDouble(draw -> draw + 1).toArray();
    Axis x = Axis.of("Draw");
    Axis y = Axis.of("Log density");
    Figure figure =
        new Figure(
            "traces",
            "The sampler’s log density after warm-up"
                + (kept.length < chains[0].length ? ", thinned" : "")
                + (chains.length > MOST_TRACES ? ", in the first " + MOST_TRACES + " chains" : "")
                + ". Chains that have mixed look alike, with no trend.");
    for (int c = 0; c < Math.min(MOST_TRACES, chains.length); c++) {
      Panel panel = new Panel("Chain " + (c + 1), x, y);
      figure.add(panel.thinLine(Style.ink(""), iterations, Stats.pick(chains[c], kept)));
    }
    return figure.panelHeight(110);
  }

  private static String scalesCaption(FitView view, int panels, int models) {
    return "The scales of the terms, before (grey) and after seeing the data: means with 50% and"
        + " 90% intervals. A posterior like the prior means that the data say little about that"
        + " scale. A sigma or an amplitude near zero means that the term hardly moves that model’s"
        + " logit."
        + (models < view.shown.count()
            ? " Logits are measured against the last model, which has no scale of its own."
            : "")
        + (panels > MOST_SCALE_PANELS ? " The first " + MOST_SCALE_PANELS + " are shown." : "");
  }

  private static DrawBands thinned(double[] draws) {
    return new DrawBands(Stats.pick(draws, Picks.evenly(draws.length, DRAWS_PER_SCALE)));
  }

  /**
   * An even sample of the rows, the largest k, and as many of the unreliable as there is room for.
   */
  private static int[] rowsToDraw(double[] k, int[] unreliable) {
    double[] finite = Arrays.stream(k).map(value -> Double.isFinite(value) ? value : -1).toArray();
    BitSet rows = new BitSet();
    rows.set(Stats.argMax(finite));
    Arrays.stream(Picks.evenly(k.length, MOST_K_POINTS)).forEach(rows::set);
    Arrays.stream(Picks.largest(Stats.pick(k, unreliable), MOST_K_POINTS))
        .forEach(place -> rows.set(unreliable[place]));
    return rows.stream().toArray();
  }
}
