package io.hierstack.report;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.model.LogDensities;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Each model's log density minus a reference model's, against one covariate at a time. */
final class DifferenceFigures {
  private static final int POINTS_ON_A_PAGE = 12_000;
  private static final int POINTS_IN_A_PANEL = 600;
  private static final int MOST_BINS = 20;
  private static final Style ZERO = Style.grey("").dashed();

  private final ShownModels shown;
  private final String reference;
  private final int points;

  /** By the model's place among those shown. */
  private final Map<Integer, double[]> differences = new LinkedHashMap<>();

  DifferenceFigures(LogDensities densities, ShownModels shown, int reference, int figures) {
    this.shown = shown;
    this.reference = densities.models().get(reference);
    for (int m = 0; m < shown.count(); m++) {
      int model = shown.index(m);
      if (model != reference) {
        double[] difference = new double[densities.rowCount()];
        Arrays.setAll(difference, i -> densities.get(i, model) - densities.get(i, reference));
        differences.put(m, difference);
      }
    }
    points = Math.min(POINTS_IN_A_PANEL, POINTS_ON_A_PAGE / (figures * differences.size()));
  }

  Figure against(Covariate covariate) {
    Parallel.checkInterrupt();
    return covariate.isContinuous() ? byBin(covariate) : byLevel(covariate);
  }

  private Figure byBin(Covariate covariate) {
    double[] x = covariate.values();
    RowBins bins = RowBins.ofBins(x, (int) Math.ceil(Math.min(MOST_BINS, Math.cbrt(x.length))));
    double[] grid = bins.means(x);
    int[] every = Picks.evenly(bins.count(), bins.count());
    int[] drawn = Picks.evenly(x.length, points);
    Axis horizontal = covariate.axis().range(Stats.quantile(x, 0.01), Stats.quantile(x, 0.99));
    Figure figure =
        new Figure(
            "differences by " + covariate.name,
            Text.format(
                "Log density minus that of “%s”, against %s. The line joins the means of all"
                    + " %s in bins of equal size, with a pointwise 90%% band; the points are %s. Each panel has"
                    + " its own scale, and the most extreme points lie outside it.%s",
                reference,
                covariate.name,
                Text.count(x.length, "row"),
                drawn.length < x.length ? Text.whole(drawn.length) + " of them" : "the rows",
                infinitiesNote(covariate)));
    differences.forEach(
        (place, all) -> {
          double[] y = Stats.pick(all, covariate.rows);
          Band band = means(bins, every, y);
          Style style = shown.style(place).unlisted();
          figure.add(
              new Panel(shown.name(place), horizontal, verticalAxis(Stats.pick(y, drawn), band))
                  .scatter(Style.grey("").unlisted(), Stats.pick(x, drawn), Stats.pick(y, drawn))
                  .horizontalLine(ZERO, 0)
                  .band(style, grid, band.lower, band.upper)
                  .line(style, grid, band.centre));
        });
    return figure;
  }

  /** Wide enough for zero, the band and most points: outliers would flatten the curve. */
  private static Axis verticalAxis(double[] points, Band band) {
    double[] finite = Arrays.stream(points).filter(Double::isFinite).toArray();
    double[] bulk =
        finite.length == 0
            ? finite
            : new double[] {Stats.quantile(finite, 0.04), Stats.quantile(finite, 0.96)};
    var extent =
        List.of(new double[] {0}, bulk, band.lower, band.upper).stream()
            .flatMapToDouble(DoubleStream::of)
            .filter(Double::isFinite)
            .summaryStatistics();
    return Axis.of("Difference").range(extent.getMin(), extent.getMax());
  }

  private Figure byLevel(Covariate covariate) {
    RowBins groups = covariate.groups;
    int[] levels = Picks.largest(groups.sizes(), differences.size() > 5 ? 15 : 60);
    Axis vertical = Axis.categories("", groups.namesWithSizes(levels));
    Figure figure =
        new Figure(
            "differences by " + covariate.name,
            Text.format(
                "Mean log density minus that of “%s” at each level of %s (rows in brackets), with"
                    + " 90%% intervals. Each panel has its own scale.%s%s",
                reference,
                covariate.name,
                levels.length < groups.count()
                    ? Text.format(
                        " Of %,d levels, the %d largest are shown.", groups.count(), levels.length)
                    : "",
                infinitiesNote(covariate)));
    differences.forEach(
        (place, all) -> {
          Band band = means(groups, levels, Stats.pick(all, covariate.rows));
          Panel panel =
              new Panel(shown.name(place), Axis.of("Difference, by " + covariate.name), vertical);
          figure.add(panel.verticalLine(ZERO, 0));
          band.drawIntervals(panel, shown.style(place).unlisted(), vertical.positions());
        });
    return figure;
  }

  /** The mean of the finite values in each of the chosen groups. */
  static Band means(RowBins groups, int[] chosen, double[] values) {
    Band band = new Band(chosen.length);
    for (int j = 0; j < chosen.length; j++) {
      double[] own =
          Arrays.stream(groups.values(chosen[j], values)).filter(Double::isFinite).toArray();
      band.set(j, Stats.mean(own), Stats.seOfSum(own) / own.length);
    }
    return band;
  }

  private String infinitiesNote(Covariate covariate) {
    long infinite =
        Arrays.stream(covariate.rows)
            .filter(row -> differences.values().stream().anyMatch(d -> !Double.isFinite(d[row])))
            .count();
    return infinite == 0
        ? ""
        : " Differences that involve a density of zero, in "
            + Text.count(infinite, "row")
            + ", are left out.";
  }
}
