package io.hierstack.evaluate;

import io.hierstack.loo.ElpdDifference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A comparison through time. Methods are named as in {@link Comparison#score}. Immutable. */
public final class BacktestResult {
  /**
   * One step forward.
   *
   * @param origin the first time that is scored, in days since 1970 for dates; all training rows
   *     were known before it
   * @param label the origin as the time column would write it
   * @param comparison the scores of this period's rows
   */
  public record Period(double origin, String label, int trainingRows, Comparison comparison) {}

  private final Comparison overall;
  private final List<Period> periods;
  private final String timeColumn;
  private final boolean dates;

  BacktestResult(Comparison overall, List<Period> periods, String timeColumn, boolean dates) {
    this.overall = overall;
    this.periods = List.copyOf(periods);
    this.timeColumn = timeColumn;
    this.dates = dates;
  }

  /** All scored rows, period after period. It carries the warnings. */
  public Comparison overall() {
    return overall;
  }

  /** In time order; a period with nothing to score or too little to train on is left out. */
  public List<Period> periods() {
    return periods;
  }

  /** The column that put the rows in order of time. */
  public String timeColumn() {
    return timeColumn;
  }

  /** Whether the time column holds dates. */
  public boolean hasDates() {
    return dates;
  }

  /** A method's elpd minus a reference's, within each period. */
  public List<ElpdDifference> running(String method, String reference) {
    return periods.stream().map(p -> difference(p.comparison, method, reference)).toList();
  }

  /** A method's elpd minus a reference's, over all rows up to the end of each period. */
  public List<ElpdDifference> cumulative(String method, String reference) {
    Comparison pair = overall.only(method, reference);
    List<ElpdDifference> path = new ArrayList<>();
    int rows = 0;
    for (Period period : periods) {
      rows += period.comparison.rowCount();
      path.add(difference(pair.at(IntStream.range(0, rows).toArray()), method, reference));
    }
    return List.copyOf(path);
  }

  /** A method's weights by period and model, averaged over the rows that each period scored. */
  public double[][] weightPath(String method) {
    return periods.stream()
        .map(period -> period.comparison.score(method).meanWeights())
        .toArray(double[][]::new);
  }

  private static ElpdDifference difference(Comparison within, String method, String reference) {
    return within.score(method).minus(within.score(reference));
  }
}
