package io.hierstack.experiments.wells;

import static io.hierstack.experiments.wells.WellsDesign.METHODS;
import static io.hierstack.experiments.wells.WellsDesign.RIVALS;
import static io.hierstack.experiments.wells.WellsDesign.label;

import io.hierstack.Method;
import io.hierstack.experiments.Estimate;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.List;
import java.util.stream.Stream;

/** The sections of the wells page. */
record WellsFigures(List<WellsScores> bySize) {
  private static final String LEAD = "lead of hierarchical stacking";
  private static final Style TIE = Style.grey("").unlisted();

  void addTo(Page page) {
    WellsScores largest = bySize.get(bySize.size() - 1);
    page.section(Text.format("With %,d training rows", largest.size()))
        .table(
            "Test scores, averaged over the splits. A lower calibration error is better; the other two are log densities, where higher is better.",
            Stream.concat(Stream.of("Method"), Measure.JUDGED.stream().map(Measure::name)).toList(),
            METHODS.stream().map(method -> means(largest, method)).toList())
        .figure(leads(largest))
        .figure(worstRows(largest))
        .section("By training size")
        .figure(scoresBySize())
        .figure(leadsBySize());
  }

  private static List<String> means(WellsScores scores, Method method) {
    return Stream.concat(
            Stream.of(label(method)),
            Measure.JUDGED.stream()
                .map(measure -> Text.format("%.4f", Stats.mean(scores.bySplit(measure, method)))))
        .toList();
  }

  private static Figure leads(WellsScores scores) {
    Figure figure =
        new Figure(
            "wells-leads",
            "The lead of hierarchical stacking over each rival, ± 2 standard errors. Right of zero, it did better.");
    Axis rivals = Axis.categories("", RIVALS.stream().map(WellsDesign::label).toList());
    for (Measure measure : Measure.JUDGED) {
      Panel panel = new Panel(measure.name(), Axis.of(LEAD), rivals).verticalLine(TIE, 0);
      for (Method rival : RIVALS) {
        Estimate.plot(
            panel,
            style(rival).unlisted(),
            new double[] {RIVALS.indexOf(rival)},
            List.of(scores.lead(measure, Method.HIERARCHICAL, rival)));
      }
      figure.add(panel);
    }
    return figure;
  }

  private static Figure worstRows(WellsScores scores) {
    Figure figure =
        new Figure(
            "wells-worst-rows",
            "The lead in mean log density on each method's own worst test rows, ± 2 standard errors.");
    Axis x = Axis.of("worst rows");
    double[] counts = Measure.WORST_COUNTS.stream().mapToDouble(count -> count).toArray();
    for (Method rival : RIVALS) {
      List<Estimate> leads =
          Measure.WORST_COUNTS.stream()
              .map(count -> scores.lead(Measure.worst(count), Method.HIERARCHICAL, rival))
              .toList();
      figure.add(leadPanel(rival, x, counts, leads));
    }
    return figure;
  }

  private Figure scoresBySize() {
    Figure figure =
        new Figure(
            "wells-sizes",
            "Test scores against the number of training rows, averaged over the splits.");
    Axis x = Axis.of("training rows");
    for (Measure measure : Measure.JUDGED) {
      Panel panel =
          new Panel(
              measure.name(),
              x,
              Axis.of(measure.sign() > 0 ? "higher is better" : "lower is better"));
      for (Method method : METHODS) {
        double[] means =
            bySize.stream()
                .mapToDouble(scores -> Stats.mean(scores.bySplit(measure, method)))
                .toArray();
        panel.line(style(method), sizes(), means).points(style(method), sizes(), means);
      }
      figure.add(panel);
    }
    return figure;
  }

  private Figure leadsBySize() {
    Figure figure =
        new Figure(
            "wells-leads-by-size",
            "The lead in mean log density against the number of training rows, ± 2 standard errors. Each panel has its own scale.");
    Axis x = Axis.of("training rows");
    for (Method rival : RIVALS) {
      List<Estimate> leads =
          bySize.stream()
              .map(scores -> scores.lead(Measure.LOG_DENSITY, Method.HIERARCHICAL, rival))
              .toList();
      figure.add(leadPanel(rival, x, sizes(), leads));
    }
    return figure;
  }

  private static Panel leadPanel(Method rival, Axis x, double[] at, List<Estimate> leads) {
    Style style = style(rival).unlisted();
    Panel panel =
        new Panel("over " + label(rival), x, Axis.of(LEAD))
            .horizontalLine(TIE, 0)
            .line(style, at, Estimate.means(leads));
    Estimate.plot(panel, style, at, leads);
    return panel;
  }

  private double[] sizes() {
    return bySize.stream().mapToDouble(WellsScores::size).toArray();
  }

  private static Style style(Method method) {
    return Style.series(METHODS.indexOf(method), label(method));
  }
}
