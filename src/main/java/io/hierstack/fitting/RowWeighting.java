package io.hierstack.fitting;

import io.hierstack.common.InputException;
import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Stats;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How much each row counts: a column of the user's own weights, recency, or their product.
 *
 * @param repeats rows that agree in all of these columns share the weight of one
 */
public record RowWeighting(
    @Nullable String column, @Nullable String time, double gamma, List<String> repeats) {
  static final RowWeighting NONE = new RowWeighting(null, null, 0);

  public RowWeighting(@Nullable String column, @Nullable String time, double gamma) {
    this(column, time, gamma, List.of());
  }

  public RowWeighting {
    if (!(gamma >= 0 && Double.isFinite(gamma))) {
      throw new InputException("The recency gamma must be zero or more, but is " + gamma + ".");
    }
  }

  public List<String> columns() {
    return Stream.concat(Stream.of(column, time).filter(Objects::nonNull), repeats.stream())
        .toList();
  }

  public RowWeighting withRepeats(List<String> columns) {
    return new RowWeighting(column, time, gamma, columns);
  }

  /** The weights, rescaled to sum to the number of rows that are not repeats. */
  public double[] of(Table table) {
    double[] weights = new double[table.rowCount()];
    Arrays.fill(weights, 1);
    if (column != null) {
      weights = read(table.column(column));
    }
    if (time != null) {
      applyRecency(table.column(time).numbers(), weights);
    }
    if (Stats.max(weights) == 0) {
      throw new InputException(
          table.source() + ": every row's weight is zero. Some rows must count.");
    }
    if (repeats.isEmpty()) {
      return rescaled(weights);
    }
    Grouping observations = Grouping.of(table, repeats);
    double share = (double) observations.groupCount() / weights.length;
    return Arrays.stream(rescaled(observations.sharing(weights))).map(w -> w * share).toArray();
  }

  /** The same problem under other row weights. */
  static Problem given(Problem problem, double[] weights) {
    return new Problem(
        problem.model(), problem.inputs(), problem.densities(), weights, problem.priorOnly());
  }

  static double[] rescaled(double[] weights) {
    double largest = Stats.max(weights);
    double[] shares = Arrays.stream(weights).map(weight -> weight / largest).toArray();
    double mean = Stats.mean(shares);
    return Arrays.stream(shares).map(share -> share / mean).toArray();
  }

  private static double[] read(Column source) {
    double[] weights = source.numbers();
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] < 0) {
        throw source.error(row, "a row weight cannot be negative. Use zero to leave a row out.");
      }
    }
    return weights;
  }

  private void applyRecency(double[] times, double[] weights) {
    double first = Arrays.stream(times).min().orElseThrow();
    double span = Stats.max(times) - first;
    for (int row = 0; span > 0 && row < weights.length; row++) {
      double age = 1 - (times[row] - first) / span;
      weights[row] *= 1 + gamma - age * age;
    }
  }
}
