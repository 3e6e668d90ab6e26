package io.hierstack.report;

import io.hierstack.auto.Identifiers;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Input;
import io.hierstack.report.page.Axis;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A column as {@link Exploration} sees it: levels or a continuous input, on the rows it fills. */
final class Covariate {
  private static final int MOST_NUMERIC_LEVELS = 8;
  private static final int MOST_BINS = 10;
  private static final int SKEW_FOR_LOG = 10;

  final String name;

  /** The table's rows that have a value; all else here is indexed like this array. */
  final int[] rows;

  /** The levels, or bins of a continuous input. */
  final RowBins groups;

  private final boolean complete;
  private final Column.Kind kind;
  private final double[] values;

  Covariate(Table table, String name) {
    this.name = name;
    Column whole = table.column(name);
    rows = IntStream.range(0, table.rowCount()).filter(row -> !whole.isMissing(row)).toArray();
    complete = rows.length == table.rowCount();
    kind = whole.kind();
    if (rows.length == 0) {
      values = new double[0];
      groups = RowBins.ofLevels(new String[0]);
      return;
    }
    Column column = complete ? whole : table.rows(rows).column(name);
    double[] numbers = kind == Column.Kind.TEXT ? new double[0] : column.numbers();
    boolean continuous =
        !Identifiers.isCode(name, numbers)
            && Arrays.stream(numbers).distinct().skip(MOST_NUMERIC_LEVELS).findAny().isPresent();
    values = continuous ? numbers : new double[0];
    int bins = Math.max(3, Math.min(MOST_BINS, (int) Math.sqrt(rows.length) / 6));
    groups = continuous ? RowBins.ofBins(values, bins) : RowBins.ofLevels(column.levels());
  }

  /** Why the column can say nothing about the models, if so. */
  Optional<String> uselessBecause() {
    if (groups.count() < 2) {
      return Optional.of(rows.length == 0 ? "it is empty" : "it is constant, or nearly");
    }
    return !isContinuous() && groups.count() > 0.7 * rows.length
        ? Optional.of("it looks like an identifier, with a level for almost every row")
        : Optional.empty();
  }

  boolean isComplete() {
    return complete;
  }

  boolean isContinuous() {
    return values.length > 0;
  }

  double[] values() {
    return values.clone();
  }

  /** On the log scale when a long right tail would leave most rows in a corner. */
  Input input() {
    double[] sorted = Picks.sorted(values);
    double median = Stats.quantileOfSorted(sorted, 0.5);
    double above = Stats.quantileOfSorted(sorted, 0.99) - median;
    boolean skewed = sorted[0] > 0 && above > SKEW_FOR_LOG * median;
    return new Input(name, kind == Column.Kind.NUMBER && skewed);
  }

  Axis axis() {
    if (kind == Column.Kind.DATE) {
      return Axis.dates(name);
    }
    return input().logged() ? Axis.log(name) : Axis.of(name);
  }
}
