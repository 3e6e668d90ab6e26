package io.hierstack.table;

import io.hierstack.common.InputException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves ambiguous. Whatever is not set is detected. Immutable. */
public final class ReadOptions {
  /** The order of day, month and year in a date such as 03/04/2016. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  private static final ReadOptions DEFAULTS =
      new ReadOptions(null, null, null, null, null, false, null);

  final @Nullable Character delimiter;
  final @Nullable Character decimal;
  final @Nullable Charset encoding;
  final @Nullable DateOrder dateOrder;
  final @Nullable Integer headerRow;
  final boolean naIsLevel;
  final @Nullable String sheet;

  private ReadOptions(
      @Nullable Character delimiter,
      @Nullable Character decimal,
      @Nullable Charset encoding,
      @Nullable DateOrder dateOrder,
      @Nullable Integer headerRow,
      boolean naIsLevel,
      @Nullable String sheet) {
    this.delimiter = delimiter;
    this.decimal = decimal;
    this.encoding = encoding;
    this.dateOrder = dateOrder;
    this.headerRow = headerRow;
    this.naIsLevel = naIsLevel;
    this.sheet = sheet;
  }

  /** Options that leave everything to be detected from the file. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** The character between cells. */
  public ReadOptions withDelimiter(char delimiter) {
    if ("\"\r\n".indexOf(delimiter) >= 0) {
      throw new InputException("--delimiter cannot be a quote or a line break.");
    }
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }

  /** The decimal mark: a point or a comma. The other one may then group thousands. */
  public ReadOptions withDecimal(char decimal) {
    if (decimal != '.' && decimal != ',') {
      throw new InputException("--decimal must be point or comma, not '" + decimal + "'.");
    }
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }

  /** The encoding of a file that has no byte-order mark. */
  public ReadOptions withEncoding(Charset encoding) {
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }

  /** A copy that reads dates such as 03/04/2016 in this order. */
  public ReadOptions withDateOrder(DateOrder dateOrder) {
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }

  /** The line that holds the column names, counted from 1. Lines above it are skipped. */
  public ReadOptions withHeaderRow(int headerRow) {
    if (headerRow < 1) {
      throw new InputException("--header-row counts from 1, so it cannot be " + headerRow + ".");
    }
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }

  /** A workbook's sheet, by name or by place from 1; or the data frame in an R workspace. */
  public ReadOptions withSheet(String sheet) {
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }

  /** Whether NA without quotes is a level, such as Namibia, and not a missing value. */
  public ReadOptions withNaAsLevel(boolean naIsLevel) {
    return new ReadOptions(delimiter, decimal, encoding, dateOrder, headerRow, naIsLevel, sheet);
  }
}
