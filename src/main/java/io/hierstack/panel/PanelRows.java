package io.hierstack.panel;

import io.hierstack.folds.Split;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.PanelColumns;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows of a panel, and how to score them as forecasts from the next origin. */
public final class PanelRows {
  /** Each split costs a whole fit. */
  private static final int MOST_SPLITS = 4;

  private static final int FEWEST_ROWS = 20;

  /** A fit on less of the table than this says little about one on all of it. */
  private static final double LEAST_SHARE = 0.2;

  /** Overlaps of under a tenth are ignored, because months differ in length. */
  private static final double APART = 0.9;

  private final PanelColumns columns;
  private final int[][] series;

  private final double[] dates;
  private final double[] origins;
  private final String[] originLabels;

  /** The origins at which the weights are learned again, in order. */
  private final double[] refits;

  public PanelRows(PanelColumns columns, Table table) {
    this.columns = columns;
    series = Panel.members(table, columns.series());
    dates = table.column(columns.date()).numbers();
    origins =
        columns.origin().map(name -> table.column(name).numbers()).orElse(new double[dates.length]);
    originLabels = table.column(columns.origin().orElse(columns.date())).texts();
    refits = hasOneOrigin() ? new double[0] : refits();
  }

  /** Whether some origin has enough known outcomes before it. If not, series are held out. */
  public boolean looksForward() {
    return refits.length > 0;
  }

  /** Each scores some origins by the outcomes that were known at the first of them. */
  public List<Split> splits() {
    List<Split> splits = new ArrayList<>();
    for (int i = 0; i < refits.length; i++) {
      double from = refits[i];
      double to = i + 1 < refits.length ? refits[i + 1] : Double.POSITIVE_INFINITY;
      int example =
          IntStream.range(0, dates.length).filter(row -> origins[row] == from).min().orElseThrow();
      splits.add(
          new Split(
              "the origin " + originLabels[example],
              row -> isKnown(row, from),
              row -> origins[row] >= from && origins[row] < to));
    }
    return splits;
  }

  /** The same split, trained only on outcomes that were known at every origin that it scores. */
  public Split withoutLookingAhead(Split split) {
    double first = Panel.of(split.scoredRows(dates.length), origins).min().orElse(0);
    return columns.origin().isEmpty()
        ? split
        : new Split(split.name(), split.trains().and(row -> isKnown(row, first)), split.scores());
  }

  /** These weights, with none for the rows that come before the first scored origin. */
  public double[] scoredWeights(double[] rowWeights) {
    return IntStream.range(0, dates.length)
        .mapToDouble(row -> looksForward() && origins[row] < refits[0] ? 0 : rowWeights[row])
        .toArray();
  }

  /** Rows err together if they share a series, and also if they share a period. */
  public Units units() {
    Integer[] seriesOfRow = new Integer[dates.length];
    for (int s = 0; s < series.length; s++) {
      for (int row : series[s]) {
        seriesOfRow[row] = s;
      }
    }
    return Units.clusters("series", Arrays.asList(seriesOfRow))
        .crossedWith(Units.clusters("period", periods()));
  }

  /** What was recognised, in a sentence. */
  public String description(Table table) {
    boolean distinct = Panel.members(table, columns.all()).length == dates.length;
    return Text.format(
        "This is a panel of forecasts: %,d series%s, %s, and target dates in '%s'.%s",
        series.length,
        columns.series().isEmpty() ? "" : " in '" + String.join("' and '", columns.series()) + "'",
        columns
            .origin()
            .map(
                name ->
                    Text.count(originsOfASeries(Double.NEGATIVE_INFINITY), "origin")
                        + " in '"
                        + name
                        + "'")
            .orElse("one origin"),
        columns.date(),
        distinct
            ? ""
            : " Some rows agree in all of these: if they are of different series, name those with --series.");
  }

  /** What a verdict on these rows rests on, in a sentence or two. */
  public String basis() {
    if (!looksForward()) {
      return (hasOneOrigin() ? "With one origin," : "Too few outcomes were known at any origin, so")
          + " this is about other forecasts of the same time, and not about later ones.";
    }
    List<Integer> periods = periods();
    long count =
        IntStream.range(0, dates.length)
            .filter(row -> origins[row] >= refits[0])
            .mapToObj(periods::get)
            .distinct()
            .count();
    long scored = originsOfASeries(refits[0]);
    return Text.format(
        "It rests on the last %s of %,d series, scored by what was known at the time.%s",
        scored == 1 ? "origin" : Text.count(scored, "origin"),
        series.length,
        count == 1 ? " One period cannot show how much the gain varies over time." : "");
  }

  /** The size of each row's series, by which MASE and other scaled losses divide. */
  public double[] scales(Predictions predictions) {
    double[] outcomes =
        IntStream.range(0, dates.length).mapToDouble(predictions::observed).toArray();
    return SeriesScales.of(series, columns.origin().isPresent() ? origins : dates, dates, outcomes);
  }

  /** The most that any series has from this time on. */
  private long originsOfASeries(double from) {
    return Arrays.stream(series)
        .mapToLong(rows -> Panel.of(rows, origins).filter(o -> o >= from).distinct().count())
        .max()
        .orElse(0);
  }

  private boolean hasOneOrigin() {
    return originsOfASeries(Double.NEGATIVE_INFINITY) == 1;
  }

  /** A nowcast's date is not after its origin, yet its outcome was still unknown then. */
  private boolean isKnown(int row, double origin) {
    return dates[row] <= origin && origins[row] < origin;
  }

  private double[] refits() {
    double[] knownAt =
        IntStream.range(0, dates.length)
            .mapToDouble(row -> Math.max(dates[row], Math.nextUp(origins[row])))
            .sorted()
            .toArray();
    double last = Stats.max(origins);
    if (knownAt.length < FEWEST_ROWS || knownAt[FEWEST_ROWS - 1] > last) {
      return new double[0];
    }
    int enough = Math.max(FEWEST_ROWS, (int) (LEAST_SHARE * knownAt.length));
    double start = Math.min(last, knownAt[enough - 1]);
    double[] scored = Arrays.stream(origins).filter(origin -> origin >= start).sorted().toArray();
    double[] distinct = Arrays.stream(scored).distinct().toArray();
    return distinct.length <= MOST_SPLITS
        ? distinct
        : IntStream.range(0, MOST_SPLITS)
            .mapToDouble(i -> scored[i * scored.length / MOST_SPLITS])
            .distinct()
            .toArray();
  }

  /** Origins whose forecasts cover the same dates meet the same surprises, and are one period. */
  private List<Integer> periods() {
    double[] reaches = new double[series.length];
    Arrays.setAll(
        reaches,
        s ->
            Arrays.stream(series[s]).mapToDouble(row -> dates[row] - origins[row]).max().orElse(0));
    double length = APART * Stats.quantile(reaches, 0.5);
    double[] distinct = Arrays.stream(origins).sorted().distinct().toArray();
    int[] periods = new int[distinct.length];
    // Counting back from the end keeps the last period, which is always scored, whole.
    double end = distinct[distinct.length - 1];
    for (int i = distinct.length - 2; i >= 0; i--) {
      boolean apart = end - distinct[i] >= length;
      periods[i] = periods[i + 1] + (apart ? 1 : 0);
      end = apart ? distinct[i] : end;
    }
    return Arrays.stream(origins).mapToObj(o -> periods[Arrays.binarySearch(distinct, o)]).toList();
  }
}
