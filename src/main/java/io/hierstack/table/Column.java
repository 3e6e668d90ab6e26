package io.hierstack.table;

import io.hierstack.common.InputException;

/** One column of a {@link Table}. Its cells are checked only when they are asked for. */
public final class Column {
  /** What every cell that is not missing holds. */
  public enum Kind {
    NUMBER,
    DATE,
    TEXT
  }

  private final String name;
  private final Values values;
  private final Rows rows;

  Column(String name, Values values, Rows rows) {
    this.name = name;
    this.values = values;
    this.rows = rows;
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return values.kind();
  }

  public boolean hasMissing() {
    for (int row = 0; row < size(); row++) {
      if (values.isMissing(rows.stored(row))) {
        return true;
      }
    }
    return false;
  }

  /** Finite numbers; dates are days since 1970. */
  public double[] numbers() {
    return read(false);
  }

  /** Numbers that are finite or -Inf. */
  public double[] logDensities() {
    return read(true);
  }

  /** Each row's level, in {@linkplain Levels#canonical canonical} spelling. */
  public String[] levels() {
    String[] levels = texts();
    for (int row = 0; row < levels.length; row++) {
      if (levels[row].isEmpty()) {
        throw error(row, "the value is missing. Fill it in or drop the row.");
      }
      levels[row] = Levels.canonical(levels[row]);
    }
    return levels;
  }

  /** Each cell as text, for copying to output; empty if it is missing. Never refuses. */
  public String[] texts() {
    String[] texts = new String[size()];
    for (int row = 0; row < texts.length; row++) {
      texts[row] = values.isMissing(rows.stored(row)) ? "" : values.text(rows.stored(row));
    }
    return texts;
  }

  /** An error that names the file, this column, and the line of this row (counted from 0). */
  public InputException error(int row, String problemAndRemedy) {
    return rows.error(row, name, problemAndRemedy);
  }

  int size() {
    return rows.count();
  }

  Column pick(int[] picked) {
    return new Column(name, values, rows.pick(picked));
  }

  void write(int row, CsvOutput csv) {
    if (values.isMissing(rows.stored(row))) {
      csv.cell(Double.NaN);
    } else {
      csv.cell(values.text(rows.stored(row)));
    }
  }

  private double[] read(boolean logDensity) {
    double[] numbers = new double[size()];
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] = values.number(rows.stored(row));
      if (!Double.isFinite(numbers[row]) && !(logDensity && numbers[row] < 0)) {
        throw error(row, "'" + values.text(rows.stored(row)) + "' is not a finite number.");
      }
    }
    return numbers;
  }
}
