package io.hierstack.report;

import io.hierstack.encoding.Gaps;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Explains a fit with trees by ranking their inputs, and picks the top ones to plot. */
final class ImportanceFigures {
  private static final int MOST_RANKED = 20;
  private static final int MOST_PLOTTED = 3;
  private static final int MOST_TOLD = 3;
  private static final int MOST_POINTS = 600;

  private final FitView view;

  /** The inputs that move the weights at all, largest first. */
  private final List<Map.Entry<String, Double>> ranked;

  ImportanceFigures(FitView view) {
    this.view = view;
    ranked =
        view.hasTrees()
            ? view.fit.importance().entrySet().stream().filter(e -> e.getValue() > 0).toList()
            : List.of();
  }

  /** The top inputs that are columns, and not a pattern for each model's own column. */
  List<String> topColumns() {
    return names(MOST_RANKED).stream().filter(view.table::has).limit(MOST_PLOTTED).toList();
  }

  List<String> findings() {
    if (ranked.isEmpty()) {
      return view.hasTrees()
          ? List.of(
              "The trees found no signal that held up out of fold, so no input has an effect.")
          : List.of();
    }
    List<String> told = names(MOST_TOLD).stream().map(this::inWords).toList();
    return List.of("The weights depend most on " + String.join(", then ", told) + ".");
  }

  void addTo(Page page) {
    if (ranked.isEmpty()) {
      return;
    }
    Axis y = Axis.categories("", names(MOST_RANKED).stream().map(this::inWords).toList());
    double[] moved = ranked.stream().limit(MOST_RANKED).mapToDouble(Map.Entry::getValue).toArray();
    page.figure(
        new Figure(
                "importance",
                "How much each input matters: the share of a row’s weight that moves to other models"
                    + " when the input is swapped for another row’s. Inputs that say the same thing"
                    + " share the credit, and an input of pure noise still gets a little.")
            .add(
                new Panel("", Axis.of("Share of the weight that moves").range(0, Double.NaN), y)
                    .bars(Style.grey(""), y.positions(), moved)));
    names(MOST_TOLD).stream()
        .filter(name -> !view.table.has(name))
        .forEach(pattern -> page.figure(ownColumns(pattern)));
  }

  /** A name with a star stands for a column of each model. */
  private String inWords(String input) {
    return view.table.has(input) ? input : "each model's " + input.replaceAll("^\\*$", "forecast");
  }

  private List<String> names(int most) {
    return ranked.stream().limit(most).map(Map.Entry::getKey).toList();
  }

  private Figure ownColumns(String pattern) {
    List<double[]> byModel = new ArrayList<>();
    for (String model : view.fit.models()) {
      byModel.add(Gaps.numbers(view.table, pattern.replace("*", model)));
    }
    double[][] byRow = Stats.transpose(byModel.toArray(double[][]::new));
    Figure figure =
        new Figure(
            "weights by " + pattern,
            Text.format(
                "Each model’s weight in some training rows, against how far %s lies from"
                    + " the models’ average.%s",
                inWords(pattern), view.shown.note("average weights")));
    for (int m = 0; m < view.shown.count(); m++) {
      int model = view.shown.index(m);
      int[] rows =
          IntStream.of(Picks.evenly(byRow.length, MOST_POINTS))
              .filter(row -> !Double.isNaN(byRow[row][model]))
              .toArray();
      double[] offsets =
          Arrays.stream(rows)
              .mapToDouble(row -> byRow[row][model] - Stats.mean(Gaps.known(byRow[row])))
              .toArray();
      figure.add(
          new Panel(
                  view.shown.name(m),
                  Axis.of(inWords(pattern) + " less the average"),
                  Axis.of("Weight").range(0, 1))
              .scatter(
                  view.shown.style(m).unlisted(), offsets, Stats.pick(view.weights[model], rows))
              .horizontalLine(FitView.CONSTANT, view.constantWeights[model]));
    }
    return figure;
  }
}
