package io.hierstack.model;

import io.hierstack.table.Column;
import io.hierstack.table.Table;

/** A continuous input of the weights: a column of numbers or dates, or its logarithm. */
public record Input(String column, boolean logged) {
  /** A column as it is. */
  public static Input of(String column) {
    return new Input(column, false);
  }

  /** The logarithm of a column of positive numbers. */
  public static Input log(String column) {
    return new Input(column, true);
  }

  /** The input's value in each row; dates count as days since 1970. */
  public double[] values(Table table) {
    Column source = table.column(column);
    double[] values = source.numbers();
    for (int row = 0; logged && row < values.length; row++) {
      if (values[row] <= 0) {
        throw source.error(
            row,
            this
                + " needs positive numbers, not "
                + values[row]
                + ". Shift the column, or drop log.");
      }
      values[row] = Math.log(values[row]);
    }
    return values;
  }

  @Override
  public String toString() {
    return logged ? "log(" + Syntax.name(column) + ")" : Syntax.name(column);
  }
}
