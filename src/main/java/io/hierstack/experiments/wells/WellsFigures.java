package io.hierstack.experiments.wells;

import static io.hierstack.experiments.wells.WellsDesign.METHODS;
import static io.hierstack.experiments.wells.WellsDesign.RIVALS;
import static io.hierstack.experiments.wells.WellsDesign.label;

import io.hierstack.Method;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Plots;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The sections of the wells page.
 *
 * @param bySize in rising order
 * @param withSixth empty unless the sixth model was tried
 */
record WellsFigures(List<WellsScores> bySize, List<WellsScores> withSixth, ExampleSplit example) {
  private static final String LEAD = "lead of hierarchical stacking";

  void addTo(Page page) {
    WellsScores main = bySize.get(bySize.size() - 1);
    List<Criterion> measures = Criterion.atSize(main.size());
    page.section("Where the models differ")
        .figure(example.figure())
        .section(Text.format("With %,d training rows", main.size()))
        .table(
            "Test scores, averaged over the splits. A lower calibration error is better; the other two are log densities, where higher is better. Pointwise selection, which the paper does not try here, gives each row the model with the largest hierarchical weight.",
            Stream.concat(Stream.of("Method"), measures.stream().map(Criterion::name)).toList(),
            METHODS.stream().map(method -> means(main, measures, method)).toList())
        .figure(leads("wells-leads", List.of(main)))
        .figure(worstRows(main))
        .section("By training size")
        .figure(scoresBySize())
        .figure(leadsBySize());
    if (!withSixth.isEmpty()) {
      page.section("With a sixth model")
          .paragraph(
              "The authors' published script has a sixth regression, on arsenic, a square and a cube, and appears to test it with log arsenic in the place of arsenic. Here the same weights are scored without that mismatch and with it. The script does not say whether the powers are of arsenic or of its log, so both are tried.")
          .figure(leads("wells-sixth-model", withSixth));
    }
  }

  private static List<String> means(WellsScores scores, List<Criterion> measures, Method method) {
    return Stream.concat(
            Stream.of(label(method)),
            measures.stream().map(measure -> Text.format("%.4f", scores.mean(measure, method))))
        .toList();
  }

  private static Figure leads(String name, List<WellsScores> trials) {
    Figure figure =
        new Figure(
            name,
            "The lead of hierarchical stacking over each rival, ± 2 standard errors. Right of zero, it did better.");
    List<Method> others = METHODS.subList(1, METHODS.size());
    Axis rivals = Axis.categories("", others.stream().map(WellsDesign::label).toList());
    for (Criterion measure : Criterion.atSize(trials.get(0).size())) {
      Panel panel = new Panel(measure.name(), Axis.of(LEAD), rivals).verticalLine(Plots.TIE, 0);
      for (int t = 0; t < trials.size(); t++) {
        WellsScores scores = trials.get(t);
        Plots.estimates(
            panel,
            trials.size() == 1 ? Plots.ROWS : Style.series(t, scores.trial()),
            rivals.positions(t, trials.size()),
            others.stream().map(rival -> scores.leadOver(measure, rival)).toList());
      }
      figure.add(panel);
    }
    return figure.panelHeight(100 + 30 * trials.size());
  }

  private static Figure worstRows(WellsScores scores) {
    return byRival(
        new Figure(
            "wells-worst-rows",
            "The lead in mean log density on each method's own worst test rows, ± 2 standard errors."),
        Axis.of("worst rows"),
        Plots.positions(Criterion.WORST_COUNTS),
        rival ->
            Criterion.WORST_COUNTS.stream()
                .map(count -> scores.leadOver(Criterion.worst(count), rival))
                .toList());
  }

  private Figure scoresBySize() {
    Figure figure =
        new Figure(
            "wells-sizes",
            "Test scores against the number of training rows, averaged over the splits. The worst rows number a tenth of the training rows.");
    Axis x = Axis.of("training rows");
    List<String> titles =
        List.of(Criterion.LOG_DENSITY.name(), Criterion.CALIBRATION.name(), "worst rows");
    for (String title : titles) {
      int m = titles.indexOf(title);
      boolean lower = title.equals(Criterion.CALIBRATION.name());
      Panel panel = new Panel(title, x, Axis.of(lower ? "lower is better" : "higher is better"));
      for (Method method : METHODS) {
        double[] means =
            bySize.stream()
                .mapToDouble(scores -> scores.mean(Criterion.atSize(scores.size()).get(m), method))
                .toArray();
        panel.line(style(method), sizes(), means).points(style(method), sizes(), means);
      }
      figure.add(panel);
    }
    return figure.panelHeight(230);
  }

  private Figure leadsBySize() {
    return byRival(
        new Figure(
            "wells-leads-by-size",
            "The lead in mean log density against the number of training rows, ± 2 standard errors. Each panel has its own scale."),
        Axis.of("training rows"),
        sizes(),
        rival -> bySize.stream().map(each -> each.leadOver(Criterion.LOG_DENSITY, rival)).toList());
  }

  private static Figure byRival(
      Figure figure, Axis x, double[] at, Function<Method, List<Estimate>> leads) {
    for (Method rival : RIVALS) {
      Panel panel =
          new Panel("over " + label(rival), x, Axis.of(LEAD)).horizontalLine(Plots.TIE, 0);
      figure.add(Plots.curve(panel, style(rival).unlisted(), at, leads.apply(rival)));
    }
    return figure;
  }

  private double[] sizes() {
    return bySize.stream().mapToDouble(WellsScores::size).toArray();
  }

  private static Style style(Method method) {
    return Style.series(METHODS.indexOf(method), label(method));
  }
}
