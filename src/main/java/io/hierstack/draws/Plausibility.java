package io.hierstack.draws;

import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Looks at the first observations for signs that they are not draws of a log-likelihood. */
final class Plausibility {
  private static final int MOST_VALUES = 1 << 20;
  private static final int MOST_ELEMENTS = 200;

  /** With fewer rows or columns, any pattern can be chance. */
  private static final int FEWEST = 8;

  /** An F ratio that chance seldom gives. */
  private static final double CLEAR_RATIO = 4;

  private Plausibility() {}

  /** Draws are anonymous if their file does not say which way round it is. */
  static List<Warning> of(VariableDraws logLik, boolean anonymous) {
    List<Warning> found = new ArrayList<>();
    if (logLik.size() < FEWEST) {
      return found;
    }
    int count =
        Math.min(Math.min(MOST_ELEMENTS, MOST_VALUES / logLik.size() + 1), logLik.elements());
    double[][] columns = logLik.block(0, count);
    if (anonymous && count >= FEWEST && looksTransposed(columns)) {
      found.add(
          Warning.Kind.TRANSPOSED.saying(
              "The table looks transposed: its %,d rows differ as observations do, and its %,d"
                  + " columns are alike, as draws are. It needs a row for each draw.",
              logLik.size(), logLik.elements()));
    }
    IntStream.range(0, count)
        .filter(element -> countsRows(columns[element]))
        .mapToObj(element -> "Column '" + logLik.names().get(element) + "' counts the rows")
        .map(
            sign ->
                Warning.Kind.NOT_DRAWS.saying(
                    sign + ", but is scored as an observation. Delete it."))
        .forEach(found::add);
    if (Arrays.stream(columns).allMatch(Plausibility::areCounts) && Stats.max(columns[0]) > 0) {
      found.add(
          Warning.Kind.WRONG_QUANTITY.saying(
              "The draws are counts or classes, so they look like predictions, not a log-likelihood."
                  + " Check --variable."));
    }
    return found;
  }

  /**
   * A two-way analysis of variance. Observations differ far more than draws do, since a draw that
   * suits some observations suits others less.
   */
  private static boolean looksTransposed(double[][] columns) {
    double[][] rows = Stats.transpose(columns);
    double betweenRows = Stats.variance(Arrays.stream(rows).mapToDouble(Stats::mean).toArray());
    double betweenColumns =
        Stats.variance(Arrays.stream(columns).mapToDouble(Stats::mean).toArray());
    double within = Stats.mean(Arrays.stream(columns).mapToDouble(Stats::variance).toArray());
    double residual = within - betweenRows;
    return residual > 1e-9 * within
        && betweenRows > betweenColumns
        && betweenRows * columns.length
            > CLEAR_RATIO * Math.max(residual, betweenColumns * rows.length);
  }

  private static boolean countsRows(double[] column) {
    double step = column[1] - column[0];
    return step >= 1
        && areCounts(column)
        && IntStream.range(0, FEWEST).allMatch(row -> column[row] == column[0] + row * step);
  }

  private static boolean areCounts(double[] column) {
    return Arrays.stream(column).allMatch(value -> value >= 0 && value % 1 == 0);
  }
}
