package io.hierstack.table;

import io.hierstack.internal.strings.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * Writes CSV a row at a time, with commas, decimal points and line feeds. It neither flushes nor
 * closes its target, whose failures surface as {@link UncheckedIOException}. Not thread-safe.
 */
public final class CsvOutput {
  /** Other delimiters are quoted too, so that no reader takes them for this file's. */
  private static final String NEED_QUOTES = "\",\r\n;\t|";

  private final Appendable target;
  private final int width;
  private final StringBuilder row = new StringBuilder();
  private int cellsInRow;

  /** Writes the header at once. */
  public CsvOutput(Appendable target, List<String> header) {
    this.target = target;
    this.width = header.size();
    for (String name : header) {
      cell(name);
    }
    endRow();
  }

  /** Adds the shortest text that reads back as this number; NaN is written as missing, NA. */
  public CsvOutput cell(double value) {
    Numbers.append(nextCell(), value);
    return this;
  }

  /** Adds text. Text that a spreadsheet would run, such as =1+1, gets an apostrophe in front. */
  public CsvOutput cell(String text) {
    String cell = FormulaGuard.protect(text);
    if (needsQuotes(cell)) {
      nextCell().append('"').append(cell.replace("\"", "\"\"")).append('"');
    } else {
      nextCell().append(cell);
    }
    return this;
  }

  /** Ends a row, which must have had a cell for each column. */
  public void endRow() {
    if (cellsInRow != width) {
      throw new IllegalStateException("A row has " + cellsInRow + " cells, not " + width);
    }
    try {
      target.append(row.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    row.setLength(0);
    cellsInRow = 0;
  }

  private StringBuilder nextCell() {
    return cellsInRow++ == 0 ? row : row.append(',');
  }

  private boolean needsQuotes(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (NEED_QUOTES.indexOf(cell.charAt(i)) >= 0) {
        return true;
      }
    }
    return cell.equals("NA") || cell.startsWith("#") || (width == 1 && cell.contains(" "));
  }
}
