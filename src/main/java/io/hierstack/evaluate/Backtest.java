package io.hierstack.evaluate;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * How {@link Compare#backtest} steps through time. At each origin the weights learn from rows known
 * strictly before it, and are scored on the rows from the origin up to the next. Lengths are in the
 * time column's units, or days for dates. Immutable: each setting returns a copy.
 */
public final class Backtest {
  private static final int DEFAULT_MIN_ROWS = 10;

  final String time;
  final double horizon;
  final OptionalDouble window;
  final OptionalDouble start;
  final Optional<String> knownAt;
  final int minRows;

  private Backtest(
      String time,
      double horizon,
      OptionalDouble window,
      OptionalDouble start,
      Optional<String> knownAt,
      int minRows) {
    this.time = time;
    this.horizon = horizon;
    this.window = window;
    this.start = start;
    this.knownAt = knownAt;
    this.minRows = minRows;
  }

  /**
   * An origin every {@code horizon} along a column of dates or numbers, trained on all the past.
   */
  public static Backtest every(double horizon, String timeColumn) {
    return new Backtest(
        timeColumn,
        positive("--horizon", horizon),
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        Optional.empty(),
        DEFAULT_MIN_ROWS);
  }

  /** Trains only on rows whose time is at most this long before the origin. */
  public Backtest window(double length) {
    OptionalDouble rolling = OptionalDouble.of(positive("--window", length));
    return new Backtest(time, horizon, rolling, start, knownAt, minRows);
  }

  /** The first origin. By default it is one window, or else one horizon, after the first row. */
  public Backtest start(double origin) {
    if (!Double.isFinite(origin)) {
      throw new InputException("--start must be finite, but is " + origin + ".");
    }
    return new Backtest(time, horizon, window, OptionalDouble.of(origin), knownAt, minRows);
  }

  /** A copy whose first origin is this date. */
  public Backtest start(LocalDate origin) {
    return start((double) origin.toEpochDay());
  }

  /** A column that says when each outcome became known; a row trains only origins after that. */
  public Backtest knownAt(String column) {
    return new Backtest(time, horizon, window, start, Optional.of(column), minRows);
  }

  /** Skips origins with fewer training rows than this; 10 by default. */
  public Backtest minRows(int rows) {
    return new Backtest(time, horizon, window, start, knownAt, (int) positive("--min-rows", rows));
  }

  /** The rows that weights may learn from at this origin: those in the window, known before it. */
  public int[] trainingRows(Table table, double origin) {
    IntPredicate trains = knownRows(table).apply(BigDecimal.valueOf(origin));
    return IntStream.range(0, table.rowCount()).filter(trains).toArray();
  }

  /** The rule against looking ahead: for each origin, the rows that may train. */
  Function<BigDecimal, IntPredicate> knownRows(Table table) {
    double[] times = table.column(time).numbers();
    Column known = table.column(knownAt.orElse(time));
    double[] knownTimes = known.numbers();
    if (known.kind() != table.column(time).kind()) {
      throw InputException.of(
          "'%s' and '%s' must both hold dates, or both numbers.", time, known.name());
    }
    return exact -> {
      double origin = exact.doubleValue();
      double oldest =
          window.isPresent()
              ? exact.subtract(BigDecimal.valueOf(window.getAsDouble())).doubleValue()
              : Double.NEGATIVE_INFINITY;
      return row -> times[row] >= oldest && times[row] < origin && knownTimes[row] < origin;
    };
  }

  private static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(name + " must be positive, but is " + Numbers.format(value) + ".");
    }
    return value;
  }
}
