package io.hierstack.draws;

import io.hierstack.internal.Numbers;
import java.util.ArrayList;
import java.util.List;

/** Finds the cells of a line. A space as the delimiter stands for any run of spaces. */
final class Cells {
  /** A comma comes late, because beside another delimiter it is a decimal mark. */
  private static final String DELIMITERS = "\t;|, ";

  private Cells() {}

  static char delimiterOf(String line) {
    String content = line.replaceFirst("^ +", "").stripTrailing();
    for (int i = 0; i < DELIMITERS.length(); i++) {
      if (endOfName(content, 0, DELIMITERS.charAt(i)) < content.length()) {
        return DELIMITERS.charAt(i);
      }
    }
    return line.indexOf('\t') < 0 ? ',' : '\t';
  }

  /** The cells' texts, less any empty ones at the end. The comma of {@code z[1,2]} divides none. */
  static List<String> split(String line, char delimiter) {
    List<String> cells = new ArrayList<>();
    int from = start(line, 0);
    while (from < line.length()) {
      int to = endOfName(line, from, delimiter);
      cells.add(text(line, from, to));
      from = start(line, to + 1);
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** Skips the padding before a cell. */
  static int start(String line, int from) {
    int i = from;
    while (i < line.length() && line.charAt(i) == ' ') {
      i++;
    }
    return i;
  }

  /** Where the cell that starts at {@code from} ends: at a delimiter, or the end of the line. */
  static int end(String line, int from, char delimiter) {
    if (from < line.length() && line.charAt(from) == '"') {
      return endOfName(line, from, delimiter);
    }
    int at = line.indexOf(delimiter, from);
    return at < 0 ? line.length() : at;
  }

  /** A cell without its padding and quotes. */
  static String text(String line, int from, int to) {
    String text = Numbers.trim(line.substring(from, to));
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? Numbers.trim(text.substring(1, text.length() - 1).replace("\"\"", "\"")) : text;
  }

  /** A cell's value with either decimal mark, or NaN. */
  static double number(String text) {
    return Numbers.parse(text, text.indexOf(',') < 0 ? '.' : ',');
  }

  private static int endOfName(String line, int from, char delimiter) {
    boolean quoted = false;
    boolean bracketed = false;
    int i = from;
    for (; i < line.length() && (quoted || bracketed || line.charAt(i) != delimiter); i++) {
      char c = line.charAt(i);
      quoted ^= c == '"';
      bracketed = !quoted && (c == '[' || (bracketed && c != ']'));
    }
    return i;
  }
}
