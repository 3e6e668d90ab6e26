package io.hierstack.text;

import io.hierstack.internal.strings.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * How lines split into cells. {@link #start} and {@link #end} find a cell without copying it.
 *
 * @param aligned whether a run of delimiters is one, as in columns padded with spaces
 * @param backslashQuotes whether a quote inside a cell is escaped as R's write.table does
 */
public record Dialect(char delimiter, boolean aligned, boolean backslashQuotes) {
  public static final Dialect CSV = new Dialect(',', false, false);

  /** The cells of one line, less any empty ones at the end. Forgives any quoting. */
  public List<String> split(String line) {
    try {
      List<Row> rows = RowReader.all(List.of(new Line(line, 1, "")), this);
      return rows.stream()
          .flatMap(row -> row.cells().stream().limit(row.width()))
          .map(String::trim)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Skips the padding before a cell. */
  public int start(String line, int from) {
    int at = from;
    while (at < line.length() && line.charAt(at) == ' ' && (aligned || delimiter != ' ')) {
      at++;
    }
    return at;
  }

  /** Where the cell that starts at {@code from} ends: at a delimiter, or the end of the line. */
  public int end(String line, int from) {
    int at = from;
    while (at < line.length() && line.charAt(at) == '"') {
      int closing = line.indexOf('"', at + 1);
      at = closing < 0 ? line.length() : closing + 1;
    }
    at = line.indexOf(delimiter, at);
    return at < 0 ? line.length() : at;
  }

  /** A cell without its padding and quotes. */
  public static String text(String line, int from, int to) {
    String text = Numbers.trim(line.substring(from, to));
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? Numbers.trim(text.substring(1, text.length() - 1)) : text;
  }

  public String delimiterName() {
    return switch (delimiter) {
      case '\t' -> "tabs";
      case ' ' -> "spaces";
      default -> "'" + delimiter + "'";
    };
  }
}
