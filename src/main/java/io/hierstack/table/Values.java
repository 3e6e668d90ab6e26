package io.hierstack.table;

import io.hierstack.internal.Numbers;
import io.hierstack.table.Column.Kind;

/** What a column's cells mean. */
final class Values {
  private final Cells cells;
  private final char mark;

  Values(Cells cells, Notation notation) {
    this.cells = cells;
    this.mark = notation.decimalMark();
  }

  Kind kind() {
    for (int entry = 0; entry < cells.entryCount(); entry++) {
      if (Double.isNaN(Numbers.parse(cells.entryText(entry), mark))) {
        return Kind.TEXT;
      }
    }
    return Kind.NUMBER;
  }

  double number(int row) {
    return cells.isText(row) ? Numbers.parse(text(row), mark) : cells.number(row);
  }

  String text(int row) {
    return cells.isText(row) ? cells.entryText(cells.entry(row)) : Numbers.format(number(row));
  }

  boolean isMissing(int row) {
    return !cells.isText(row) && Double.isNaN(cells.number(row));
  }
}
