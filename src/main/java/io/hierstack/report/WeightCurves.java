package io.hierstack.report;

import io.hierstack.encoding.Gaps;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.model.Gp;
import io.hierstack.model.Input;
import io.hierstack.model.Term;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The weights against one continuous input, as a partial dependence: the input is set to each value
 * of a grid in the same few training rows, and the weights are averaged over those rows.
 */
final class WeightCurves {
  /** A prime, so that the picks do not keep step with a table in a periodic order. */
  private static final int MOST_CANDIDATES = 997;

  private static final int ROUGH_DRAWS = 10;
  private static final double TAIL_LEFT_OUT = 0.005;
  private static final int MOST_RUNS_TOLD = 4;

  private final FitView view;
  private final Input input;
  private final boolean isDate;
  private final double[] sorted;
  private final int[] background;
  private final double[] grid;

  /** As [shown model][grid point][draw]. */
  private final double[][][] draws;

  private final List<DrawBands> spreads = new ArrayList<>();

  WeightCurves(FitView view, Input input) {
    this.view = view;
    this.input = input;
    Column column = view.table.column(input.column());
    isDate = column.kind() == Column.Kind.DATE;
    sorted = Picks.sorted(Gaps.known(Gaps.numbers(view.table, input.column())));
    boolean alone = view.dependsOnlyOn(List.of(input.column()));

    Table points = points(alone ? 81 : isReadBy(Gp.class) ? 41 : 21);
    grid = points.column(input.column()).numbers();
    background = alone ? new int[] {0} : background(points);
    draws = view.blockDraws(crossed(points, background), background.length);
    for (double[][] model : draws) {
      spreads.add(new DrawBands(model));
    }
  }

  Figure figure() {
    String name = input.column();
    Axis x = isDate ? Axis.dates(name) : input.logged() ? Axis.log(name) : Axis.of(name);
    Axis y = Axis.of("Weight").range(0, Double.NaN);
    double[] deciles = new double[9];
    Arrays.setAll(deciles, d -> Stats.quantileOfSorted(sorted, (d + 1) / 10.0));
    Figure figure = new Figure("weights by " + name, caption());
    for (int m = 0; m < view.shown.count(); m++) {
      Panel panel = new Panel(view.shown.name(m), x, y);
      spreads.get(m).drawCurve(panel, view.shown.style(m).unlisted(), grid);
      panel.horizontalLine(FitView.CONSTANT, view.constantWeights[view.shown.index(m)]);
      figure.add(panel.rug(Style.ink(""), deciles));
    }
    return figure;
  }

  /** Which model leads along the input, and the largest change with its uncertainty. */
  String finding() {
    return "Along " + input.column() + ", " + leaders() + ". " + largestChange();
  }

  /** The mean weight of a shown model at each point of the {@link #grid()}. */
  double[] mean(int place) {
    return spreads.get(place).centre.clone();
  }

  double[] grid() {
    return grid.clone();
  }

  private String caption() {
    return "Weights against "
        + input.column()
        + (view.hasDraws()
            ? ": the " + view.distribution() + " mean, with pointwise 50% and 90% bands. "
            : ": a point estimate, with no measure of its uncertainty. ")
        + (background.length == 1
            ? "The weights depend on no other input."
            : Text.format(
                "The other inputs are averaged over: %s is set to each value in the same %d"
                    + " representative training rows, and their weights are averaged%s. Where"
                    + " inputs are correlated, some of these combinations are rare in the data.",
                input.column(), background.length, view.hasDraws() ? " within each draw" : ""))
        + (view.hasTrees()
            ? " The bands take the trees’ shape as known, so they are too narrow."
            : "")
        + " Ticks mark the deciles of the input."
        + view.shown.note("average weights");
  }

  private String leaders() {
    List<String> runs = new ArrayList<>();
    int leader = leaderAt(0);
    for (int j = 1; j < grid.length; j++) {
      if (leaderAt(j) != leader) {
        runs.add(quoted(leader) + " up to about " + value((grid[j - 1] + grid[j]) / 2));
        leader = leaderAt(j);
      }
    }
    if (runs.isEmpty()) {
      return quoted(leader) + " has the largest weight throughout";
    }
    return runs.size() >= MOST_RUNS_TOLD
        ? "the lead changes hands " + runs.size() + " times"
        : "the largest weight goes to " + String.join(", then ", runs) + ", then " + quoted(leader);
  }

  private String largestChange() {
    int model = 0;
    int from = 0;
    int to = 0;
    double largest = 0;
    for (int m = 0; m < spreads.size(); m++) {
      double[] mean = spreads.get(m).centre;
      int[] order = Picks.descending(mean);
      int top = order[0];
      int bottom = order[order.length - 1];
      if (mean[top] - mean[bottom] > largest + 1e-9) {
        largest = mean[top] - mean[bottom];
        model = m;
        from = Math.min(top, bottom);
        to = Math.max(top, bottom);
      }
    }
    if (largest < 0.01) {
      return "No weight changes by as much as 0.01.";
    }
    double[] mean = spreads.get(model).centre;
    return Text.format(
        "The weight of %s moves most, from %s at %s to %s at %s%s.",
        quoted(model),
        Text.fixed(mean[from], 2),
        value(grid[from]),
        Text.fixed(mean[to], 2),
        value(grid[to]),
        view.hasDraws() && !view.hasTrees() ? certainty(draws[model][from], draws[model][to]) : "");
  }

  private static String certainty(double[] before, double[] after) {
    double[] change = new double[before.length];
    Arrays.setAll(change, s -> after[s] - before[s]);
    double low = Stats.quantile(change, 0.05);
    double high = Stats.quantile(change, 0.95);
    return Text.format(
        "%s (90%% interval of the change: %s to %s)",
        low <= 0 && high >= 0 ? ", but even that may be noise" : "",
        Text.fixed(low, 2),
        Text.fixed(high, 2));
  }

  private int leaderAt(int point) {
    return Stats.argMax(spreads.stream().mapToDouble(model -> model.centre[point]).toArray());
  }

  private String quoted(int place) {
    return view.quoted(view.shown.index(place));
  }

  /** With enough digits to tell the grid's points apart. */
  private String value(double x) {
    double span = grid[grid.length - 1] - grid[0];
    int extraDigits =
        Math.abs(x) > 2 * span && span > 0 ? (int) Math.ceil(Math.log10(Math.abs(x) / span)) : 0;
    return isDate ? Text.date(x) : Text.significant(x, 2 + extraDigits);
  }

  private boolean isReadBy(Class<? extends Term> kind) {
    return view.fit.formula().terms().stream()
        .anyMatch(term -> kind.isInstance(term) && term.columns().contains(input.column()));
  }

  /** The grid, as a table of one column. Dates and levels must be values that training has. */
  private Table points(int count) {
    double low = Stats.quantileOfSorted(sorted, TAIL_LEFT_OUT);
    double high = Stats.quantileOfSorted(sorted, 1 - TAIL_LEFT_OUT);
    if (low == high) {
      low = sorted[0];
      high = sorted[sorted.length - 1];
    }
    double[] even = new double[count];
    for (int j = 0; j < count; j++) {
      double share = j / (count - 1.0);
      even[j] = input.logged() ? low * Math.pow(high / low, share) : low + share * (high - low);
    }
    if (!isDate && !isReadBy(Cells.class)) {
      return Table.builder().add(input.column(), even).build();
    }
    double[] values =
        Gaps.filled(Gaps.numbers(view.table, input.column()), Double.POSITIVE_INFINITY);
    return view.table.rows(
        Arrays.stream(even).mapToInt(x -> nearest(values, x)).distinct().toArray());
  }

  private static int nearest(double[] values, double target) {
    int nearest = 0;
    for (int i = 1; i < values.length; i++) {
      nearest = Math.abs(values[i] - target) < Math.abs(values[nearest] - target) ? i : nearest;
    }
    return nearest;
  }

  /** Rows whose weights, at a middling value of the input, are like those of the whole table. */
  private int[] background(Table points) {
    int[] candidates = Picks.evenly(view.table.rowCount(), MOST_CANDIDATES);
    Table middle = points.rows(Picks.evenly(points.rowCount(), 1));
    double[][][] rough = view.fit.weightDraws(crossed(middle, candidates), ROUGH_DRAWS);
    // More models need more rows, because each may have weight in only a few of them.
    return view.representatives(
        candidates,
        i -> Arrays.stream(rough[i]).mapToDouble(Stats::mean).toArray(),
        Math.max(24, 4 * view.shown.count()));
  }

  /** Every one of these rows at every point, one point after another. */
  private Table crossed(Table points, int[] rows) {
    int[] pointOfRow = new int[points.rowCount() * rows.length];
    int[] sourceOfRow = new int[pointOfRow.length];
    for (int row = 0; row < pointOfRow.length; row++) {
      pointOfRow[row] = row / rows.length;
      sourceOfRow[row] = rows[row % rows.length];
    }
    Table others = view.table.rows(sourceOfRow);
    Table.Builder crossed = Table.builder();
    for (String name : view.fit.formula().columns()) {
      crossed.add((name.equals(input.column()) ? points.rows(pointOfRow) : others).column(name));
    }
    return crossed.build();
  }
}
