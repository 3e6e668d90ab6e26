package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.formats.parquet.ParquetType;
import io.hierstack.internal.strings.Numbers;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Table}. Its cells are checked only when they are asked for, and a bad one
 * gives an {@link InputException} that names its place. Rows count from 0. Every array is a copy.
 */
public final class Column {
  /** What every cell that is not missing holds, over the whole column as it was first read. */
  public enum Kind {
    NUMBER,
    DATE,
    TEXT
  }

  private final String name;
  private final LazyValues lazyValues;
  private final Rows rows;

  Column(String name, CellStore cells, Notation notation, Rows rows) {
    this(name, new LazyValues(cells, notation, false), rows);
  }

  private Column(String name, LazyValues lazyValues, Rows rows) {
    this.name = name;
    this.lazyValues = lazyValues;
    this.rows = rows;
  }

  /** The header, without spaces around it. */
  public String name() {
    return name;
  }

  /** Whether it holds numbers, dates or text. */
  public Kind kind() {
    return lazyValues.areLabels ? Kind.TEXT : lazyValues.get().kind();
  }

  /** Whether this row's cell is empty, NA or NaN, or a mark such as "?" among numbers. */
  public boolean isMissing(int row) {
    return lazyValues.get().isMissing(rows.stored(row));
  }

  /** Whether any cell is missing. */
  public boolean hasMissing() {
    for (int row = 0; row < size(); row++) {
      if (isMissing(row)) {
        return true;
      }
    }
    return false;
  }

  /** Finite numbers. Dates are days since 1970; TRUE and FALSE are 1 and 0. */
  public double[] numbers() {
    return finite(numbersOrInfinities(false));
  }

  /** The same, with NaN where a value is missing. */
  public double[] numbersWithGaps() {
    return finite(numbersOrInfinities(true));
  }

  /** Numbers that are finite or -Inf, the log of a density of zero. */
  public double[] logDensities() {
    double[] numbers = numbersOrInfinities(false);
    for (int row = 0; row < numbers.length; row++) {
      if (numbers[row] == Double.POSITIVE_INFINITY) {
        throw error(row, "a log density cannot be +Inf. Check how it was computed.");
      }
    }
    if (kind() != Kind.NUMBER && size() > 0 && Double.isNaN(Numbers.parse(text(0)))) {
      throw error(0, Rows.quote(text(0)) + " is not a log density. Choose another column.");
    }
    return numbers;
  }

  /** Each row's level, in {@linkplain Levels#canonical canonical} spelling. None is missing. */
  public String[] levels() {
    Values values = lazyValues.get();
    Map<String, String> canonical = new HashMap<>();
    String[] levels = new String[size()];
    for (int row = 0; row < levels.length; row++) {
      String problem = values.whyNoLevel(rows.stored(row));
      if (problem != null) {
        throw error(row, problem);
      }
      levels[row] = canonical.computeIfAbsent(text(row), Levels::canonical);
    }
    return levels;
  }

  /** Each cell as we write it, for copying to output; empty if it is missing. Never refuses. */
  public String[] texts() {
    String[] texts = new String[size()];
    for (int row = 0; row < texts.length; row++) {
      texts[row] = text(row);
    }
    return texts;
  }

  /** An error that names the file, this row's line in it, and this column. */
  public InputException error(int row, String problemAndRemedy) {
    return rows.error(row, name, problemAndRemedy);
  }

  int size() {
    return rows.count();
  }

  /** A column whose kind is text even if its cells look like numbers. */
  Column asLabels() {
    return new Column(name, new LazyValues(lazyValues.cells, lazyValues.notation, true), rows);
  }

  Column pick(int[] picked) {
    return new Column(name, lazyValues, rows.pick(picked));
  }

  void write(int row, CsvOutput csv) {
    CellStore cells = lazyValues.cells;
    if (!cells.isText(rows.stored(row))) {
      csv.cell(cells.number(rows.stored(row)));
    } else if (isMissing(row) && text(row).isEmpty()) {
      csv.cell(Double.NaN);
    } else {
      csv.cell(text(row));
    }
  }

  /** With NaN for the missing; null if a cell is no number, or is one whose spelling may matter. */
  double @Nullable [] numbersIfExact() {
    Values values = lazyValues.get();
    double[] numbers = new double[size()];
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] = values.number(rows.stored(row));
      boolean isSpelt = values.kind() == Kind.NUMBER && lazyValues.cells.isText(rows.stored(row));
      if ((!isMissing(row) || values.isMark(rows.stored(row)))
          && (isSpelt ? !Double.isInfinite(numbers[row]) : Double.isNaN(numbers[row]))) {
        return null;
      }
    }
    return numbers;
  }

  @Nullable ParquetType parquetType() {
    return lazyValues.cells.type;
  }

  Rows rows() {
    return rows;
  }

  private double[] finite(double[] numbers) {
    for (int row = 0; row < numbers.length; row++) {
      if (Double.isInfinite(numbers[row])) {
        throw error(
            row, Numbers.format(numbers[row]) + " is not finite. Correct it or drop the row.");
      }
    }
    return numbers;
  }

  private String text(int row) {
    return lazyValues.get().text(rows.stored(row));
  }

  private double[] numbersOrInfinities(boolean allowGaps) {
    Values values = lazyValues.get();
    double[] numbers = new double[size()];
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] = values.number(rows.stored(row));
      if (Double.isNaN(numbers[row])
          && !(allowGaps && (isMissing(row) || values.isMark(rows.stored(row))))) {
        throw error(row, values.whyNoNumber(rows.stored(row)));
      }
    }
    return numbers;
  }

  /** Interprets the cells on first use, once for all subsets of them. */
  private static final class LazyValues {
    private final CellStore cells;
    private final Notation notation;
    private final boolean areLabels;
    private volatile @Nullable Values values;

    LazyValues(CellStore cells, Notation notation, boolean areLabels) {
      this.areLabels = areLabels;
      this.cells = cells;
      this.notation = notation;
    }

    /** Threads that race here compute equal results. */
    Values get() {
      Values known = values;
      if (known == null) {
        known = new Values(cells, notation);
        values = known;
      }
      return known;
    }
  }
}
