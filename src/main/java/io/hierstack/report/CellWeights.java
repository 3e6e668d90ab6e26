package io.hierstack.report;

import io.hierstack.Method;
import io.hierstack.Weights;
import io.hierstack.baseline.CompletePooling;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.Cells;
import io.hierstack.model.LogDensities;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The weights in the cells of one term, beside what each cell's own rows would choose. */
final class CellWeights {
  private static final int ROWS_PER_CELL = 24;
  private static final int MOST_POINTS = 4000;
  private static final int MOST_TABLE_ROWS = 1000;
  private static final int MOST_LEADERS_TOLD = 3;
  private static final int MOST_CELLS_NAMED = 4;
  private static final Style UNPOOLED = Style.grey("no pooling (the cell’s rows alone)").hollow();

  private final FitView view;
  private final String name;
  private final RowBins cells;
  private final boolean alone;

  /** The weights averaged over all of a cell's rows, as [cell][model]. */
  private final double[][] means;

  CellWeights(FitView view, Cells term) {
    this.view = view;
    name = String.join(":", term.columns());
    cells = RowBins.ofLevels(term.labels(view.table));
    alone = view.dependsOnlyOn(term.columns());
    means = new double[cells.count()][view.weights.length];
    for (int cell = 0; cell < means.length; cell++) {
      double[] shares = view.shares(cells.rows(cell));
      for (int k = 0; k < view.weights.length; k++) {
        means[cell][k] = Vectors.dot(shares, cells.values(cell, view.weights[k]));
      }
    }
  }

  /** Which models have the largest weight in which cells, and how much the cells differ. */
  String finding() {
    double widest = 0;
    for (double[] model : Stats.transpose(means)) {
      widest = Math.max(widest, Stats.max(model) - Stats.quantile(model, 0));
    }
    return leaders()
        + " A model’s weight differs between cells by up to "
        + Text.fixed(widest, 2)
        + ".";
  }

  private String leaders() {
    double[] led = new double[view.weights.length];
    for (double[] cell : means) {
      led[Stats.argMax(cell)]++;
    }
    int[] order = Picks.descending(led);
    if (led[order[0]] == cells.count()) {
      return view.quoted(order[0]) + " has the largest weight in every cell of " + name + ".";
    }
    List<String> parts = new ArrayList<>();
    int untold = cells.count();
    for (int i = 0; i < Math.min(MOST_LEADERS_TOLD, order.length) && led[order[i]] > 0; i++) {
      parts.add(view.quoted(order[i]) + " in " + cellsLedBy(order[i]));
      untold -= (int) led[order[i]];
    }
    if (untold > 0) {
      parts.add("other models in " + Text.whole(untold));
    }
    return Text.format(
        "Among the %s of %s, the largest weight goes to %s.",
        Text.count(cells.count(), "cell"), name, String.join("; to ", parts));
  }

  void addTo(Page page) {
    int models = view.shown.count();
    int[] largest = Picks.largest(cells.sizes(), models <= 5 ? 60 : models <= 10 ? 30 : 12);
    page.figure(intervals(largest));
    if (largest.length < cells.count()) {
      page.figure(shrinkage());
      addTable(page);
    }
  }

  /** Draws of the average weights in some cells, as [shown model][cell][draw]. */
  double[][][] draws(int[] chosen) {
    int perCell = alone ? 1 : ROWS_PER_CELL;
    int[] rows = new int[chosen.length * perCell];
    for (int c = 0; c < chosen.length; c++) {
      int[] all = cells.rows(chosen[c]);
      int[] own = view.representatives(all, i -> view.weightsIn(all[i]), perCell);
      System.arraycopy(own, 0, rows, c * perCell, perCell);
    }
    double[][][] draws = view.blockDraws(view.table.rows(rows), perCell);
    // The mean over all rows and draws is known, which corrects for taking only some of each.
    for (int m = 0; m < draws.length; m++) {
      for (int c = 0; c < chosen.length; c++) {
        double[] own = draws[m][c];
        double shift = means[chosen[c]][view.shown.index(m)] - Stats.mean(own);
        for (int s = 0; s < own.length; s++) {
          own[s] = Math.max(0, Math.min(1, own[s] + shift));
        }
      }
    }
    return draws;
  }

  private String cellsLedBy(int model) {
    List<String> names = new ArrayList<>();
    for (int cell = 0; cell < means.length; cell++) {
      if (Stats.argMax(means[cell]) == model) {
        names.add(cells.name(cell));
      }
    }
    return Text.whole(names.size())
        + (names.size() > MOST_CELLS_NAMED ? "" : " (" + String.join(", ", names) + ")");
  }

  private Figure intervals(int[] chosen) {
    Axis x = Axis.of("Weight").range(0, 1);
    Axis y = Axis.categories("", cells.namesWithSizes(chosen));
    double[][][] draws = draws(chosen);
    double[][] unpooled = unpooled(chosen);
    Figure figure = new Figure("weights by " + name, caption(chosen.length));
    for (int m = 0; m < view.shown.count(); m++) {
      int model = view.shown.index(m);
      Panel panel = new Panel(view.shown.name(m), x, y);
      panel.verticalLine(FitView.CONSTANT, view.constantWeights[model]);
      if (showsShrinkage()) {
        panel.points(UNPOOLED, unpooled[model], y.positions());
      }
      new DrawBands(draws[m]).drawIntervals(panel, view.shown.style(m).unlisted(), y.positions());
      figure.add(panel);
    }
    return figure;
  }

  private String caption(int shownCells) {
    return "Weights in "
        + (shownCells < cells.count()
            ? Text.format("the %d largest of the %,d cells", shownCells, cells.count())
            : "each cell")
        + " of "
        + name
        + " (rows in brackets): "
        + (view.hasDraws()
            ? "the " + view.distribution() + " mean, with 50% and 90% intervals."
            : "a point estimate, with no measure of its uncertainty.")
        + (alone
            ? ""
            : " Each is an average over the cell’s own training rows, so cells also differ through"
                + " their other inputs"
                + (view.hasDraws()
                    ? "; intervals use " + ROWS_PER_CELL + " representative rows."
                    : "."))
        + (showsShrinkage()
            ? " Open circles are the weights that fit the cell’s rows alone; their distance from"
                + " the filled ones is the shrinkage."
            : "")
        + view.shown.note("average weights");
  }

  private Figure shrinkage() {
    int[] chosen = Picks.evenly(cells.count(), Math.min(1000, MOST_POINTS / view.shown.count()));
    double[] sizes = Stats.pick(cells.sizes(), chosen);
    double[][] fitted = Stats.transpose(means);
    double[][] unpooled = unpooled(chosen);
    Axis x = Axis.log("Rows in the cell");
    Axis y = Axis.of("Weight").range(0, 1);
    Figure figure =
        new Figure(
            "shrinkage by " + name,
            Text.format(
                "Weights against the size of the cell, for %s cells of %s.%s%s",
                chosen.length < cells.count() ? Text.whole(chosen.length) + " of the" : "all",
                name,
                showsShrinkage()
                    ? " Coloured points are the fit’s, and grey ones those of no pooling, which are"
                        + " noisiest where cells are small."
                    : "",
                view.shown.note("average weights")));
    for (int m = 0; m < view.shown.count(); m++) {
      int model = view.shown.index(m);
      Panel panel = new Panel(view.shown.name(m), x, y);
      if (showsShrinkage()) {
        panel.scatter(Style.grey("no pooling"), sizes, unpooled[model]);
      }
      panel.scatter(view.shown.style(m).unlisted(), sizes, Stats.pick(fitted[model], chosen));
      figure.add(panel.horizontalLine(FitView.CONSTANT, view.constantWeights[model]));
    }
    return figure;
  }

  private void addTable(Page page) {
    int[] chosen = Picks.largest(cells.sizes(), MOST_TABLE_ROWS);
    boolean intervals = alone && view.hasDraws();
    List<String> models = view.shown.names();
    Weights weights = view.fit.trainingWeights();
    List<double[]> low = models.stream().map(model -> weights.quantile(model, 0.05)).toList();
    List<double[]> high = models.stream().map(model -> weights.quantile(model, 0.95)).toList();
    TextTable table = new TextTable(name, "rows").add(models);
    for (int cell : chosen) {
      table.row(cells.name(cell), Text.whole(cells.size(cell)));
      int row = cells.rows(cell)[0];
      for (int m = 0; m < models.size(); m++) {
        String range =
            " (" + Text.fixed(low.get(m)[row], 2) + "–" + Text.fixed(high.get(m)[row], 2) + ")";
        table.add(
            List.of(Text.fixed(means[cell][view.shown.index(m)], 2) + (intervals ? range : "")));
      }
    }
    page.table(
        Text.format(
            "Mean weights%s in %s cells of %s.",
            intervals ? ", with 90% intervals," : "",
            chosen.length < cells.count() ? "the " + Text.whole(chosen.length) + " largest" : "all",
            name),
        table);
  }

  private boolean showsShrinkage() {
    return view.fit.method() == Method.HIERARCHICAL && !view.fit.isPriorOnly();
  }

  /** Complete pooling within each cell, as [model][cell]; NaN where no row of it counts. */
  private double[][] unpooled(int[] chosen) {
    LogDensities densities = view.fit.trainingDensities();
    double[][] byCell = new double[chosen.length][view.weights.length];
    for (int c = 0; c < chosen.length && showsShrinkage(); c++) {
      Parallel.checkInterrupt();
      int[] rows = cells.rows(chosen[c]);
      double[] rowWeights = Stats.pick(view.rowWeights, rows);
      if (Stats.max(rowWeights) == 0) {
        Arrays.fill(byCell[c], Double.NaN);
        continue;
      }
      double[][] lpd = new double[view.weights.length][];
      Arrays.setAll(lpd, k -> Stats.each(rows, row -> densities.get(row, k)));
      byCell[c] = CompletePooling.solve(lpd, rowWeights, 1).weights();
    }
    return Stats.transpose(byCell);
  }
}
