package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.text.Row;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which stored cells a column shows, and where the user finds them.
 *
 * @param picked the stored position of each row; null for all, in order
 * @param lines the line in the file of each stored position; null if there is no file
 */
record Rows(String source, int count, int @Nullable [] picked, int @Nullable [] lines) {
  private static final int LONGEST_SHOWN = 50;

  static Rows inMemory(String source, int count) {
    return new Rows(source, count, null, null);
  }

  int stored(int row) {
    return picked == null ? Objects.checkIndex(row, count) : picked[row];
  }

  Rows pick(int[] rows) {
    int[] positions = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      positions[i] = stored(rows[i]);
    }
    return new Rows(source, rows.length, positions, lines);
  }

  /** These rows' places, for new cells that are stored in this order. */
  Rows forNewCells() {
    int[] numbers = new int[count];
    for (int row = 0; row < count; row++) {
      numbers[row] = number(row);
    }
    return new Rows(source, count, null, numbers);
  }

  InputException error(int row, @Nullable String column, String problemAndRemedy) {
    return error(source, number(row), column, problemAndRemedy);
  }

  static InputException error(
      String source, int line, @Nullable String column, String problemAndRemedy) {
    String place = source + ", row " + line + (column == null ? "" : ", column '" + column + "'");
    return new InputException(place + ": " + problemAndRemedy);
  }

  /** A cell as a message shows it: short, and on one line. */
  static String quote(String cell) {
    String shown = Row.tidy(cell);
    return "'"
        + (shown.length() > LONGEST_SHOWN ? shown.substring(0, LONGEST_SHOWN) + "..." : shown)
        + "'";
  }

  private int number(int row) {
    return lines == null ? stored(row) + 1 : lines[stored(row)];
  }
}
