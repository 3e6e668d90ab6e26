package io.hierstack.table;

import io.hierstack.table.ReadOptions.DateOrder;
import io.hierstack.text.Layout;
import io.hierstack.text.NumberText;
import io.hierstack.text.Row;
import org.jspecify.annotations.Nullable;

/**
 * How a file writes its values.
 *
 * @param decimalMark a point, a comma, or {@link #UNKNOWN_MARK}
 */
record Notation(char decimalMark, Certainty certainty, @Nullable DateOrder dateOrder) {
  static final char UNKNOWN_MARK = '\n';
  static final Notation STANDARD = new Notation('.', Certainty.FIXED, null);

  /** How well the decimal mark is known. */
  enum Certainty {
    /** It binds every column. */
    FIXED,
    /** Most numbers use it, but a column may plainly use the other. */
    SEEN,
    /** No number shows it, so 1,234 is ambiguous. */
    ASSUMED
  }

  /** For a file that stores its numbers as such; the mark is of those that it stores as text. */
  static Notation ofTypedCells(ReadOptions options) {
    return options.decimal != null
        ? new Notation(options.decimal, Certainty.FIXED, options.dateOrder)
        : new Notation('.', Certainty.ASSUMED, options.dateOrder);
  }

  static Notation detect(Layout layout, ReadOptions options) {
    if (options.decimal != null) {
      return ofTypedCells(options);
    }
    char delimiter = layout.dialect().delimiter();
    int points = 0;
    int commas = 0;
    for (Row row : layout.rows()) {
      for (String cell : row.cells()) {
        if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
          boolean byPoint = !Double.isNaN(NumberText.value(cell, '.'));
          if (byPoint && delimiter == ',' && cell.indexOf('.') >= 0) {
            return new Notation('.', Certainty.FIXED, options.dateOrder);
          }
          boolean byComma = !Double.isNaN(NumberText.value(cell, ','));
          points += byPoint && !byComma ? 1 : 0;
          commas += byComma && !byPoint ? 1 : 0;
        }
      }
    }
    if (points + commas == 0) {
      char usual = delimiter == ';' ? UNKNOWN_MARK : '.';
      return new Notation(usual, Certainty.ASSUMED, options.dateOrder);
    }
    return new Notation(commas > points ? ',' : '.', Certainty.SEEN, options.dateOrder);
  }

  /** The decimal mark of one column's text, or {@link #UNKNOWN_MARK} if nothing settles it. */
  char decimalMarkOf(CellStore cells) {
    if (certainty == Certainty.FIXED) {
      return decimalMark;
    }
    boolean hasFractions = cells.hasFractions();
    boolean needsPoint = hasFractions && decimalMark == '.';
    boolean needsComma = hasFractions && decimalMark == ',';
    for (int entry = 0; entry < cells.entryCount(); entry++) {
      String text = cells.entryText(entry);
      boolean byPoint = !Double.isNaN(NumberText.value(text, '.'));
      boolean byComma = !Double.isNaN(NumberText.value(text, ','));
      needsPoint |= byPoint && !byComma;
      needsComma |= byComma && !byPoint;
    }
    if (needsPoint != needsComma) {
      return needsPoint ? '.' : ',';
    }
    return certainty == Certainty.SEEN ? decimalMark : UNKNOWN_MARK;
  }
}
