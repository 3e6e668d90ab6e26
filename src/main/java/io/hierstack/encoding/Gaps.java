package io.hierstack.encoding;

import io.hierstack.model.Input;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads columns that may have missing values. */
public final class Gaps {
  private Gaps() {}

  /** NaN where a value is missing. */
  public static double[] numbers(Table table, String column) {
    return numbers(table, Input.of(column));
  }

  static double[] numbers(Table table, Input input) {
    if (!input.logged()) {
      return table.column(input.column()).numbersWithGaps();
    }
    int[] rows = filledRows(table, input.column());
    double[] known = input.values(table.select(List.of(input.column())).rows(rows));
    double[] values = new double[table.rowCount()];
    Arrays.fill(values, Double.NaN);
    for (int i = 0; i < rows.length; i++) {
      values[rows[i]] = known[i];
    }
    return values;
  }

  /** The rows in which the column has a value. */
  public static int[] filledRows(Table table, String name) {
    Column column = table.column(name);
    return IntStream.range(0, table.rowCount()).filter(row -> !column.isMissing(row)).toArray();
  }

  public static double[] known(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
  }

  public static double[] filled(double[] values, double filler) {
    double[] filled = new double[values.length];
    Arrays.setAll(filled, i -> Double.isNaN(values[i]) ? filler : values[i]);
    return filled;
  }

  /** One where a value is missing, else zero. */
  static double[] indicator(double[] values) {
    return Arrays.stream(values).map(value -> Double.isNaN(value) ? 1 : 0).toArray();
  }

  static boolean any(double[] values) {
    for (double value : values) {
      if (Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }
}
