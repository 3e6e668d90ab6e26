package io.hierstack.table;

import java.util.List;

/**
 * One record of a file, split into trimmed cells.
 *
 * @param number the line that it starts on, as an editor counts
 * @param offset its first character's place in the text that was parsed
 */
record Line(List<String> cells, int number, long offset) {
  int size() {
    return cells.size();
  }

  /** Empty past the end. */
  String cell(int index) {
    return index < size() ? cells.get(index) : "";
  }

  /** The size without empty cells at the end. */
  int width() {
    int width = size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  int filled() {
    int filled = 0;
    for (String cell : cells) {
      filled += cell.isEmpty() ? 0 : 1;
    }
    return filled;
  }

  boolean isBlank() {
    return width() == 0;
  }

  /** Whether it starts like a comment, or like the fence around a table copied from Markdown. */
  boolean startsLikeComment() {
    return cell(0).startsWith("#") || cell(0).startsWith("```");
  }

  /** Whether no cell is a number, a date or a marked missing value. */
  boolean isAllNames() {
    for (String cell : cells) {
      if (cell.equals(Dialect.BARE_NA)
          || NumberText.isNumber(cell)
          || DateText.parse(cell) != null) {
        return false;
      }
    }
    return true;
  }
}
