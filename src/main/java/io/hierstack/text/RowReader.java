package io.hierstack.text;

import io.hierstack.formats.Limit;
import io.hierstack.internal.strings.Numbers;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into rows. Most lines are simply cut at the delimiter, which is several times
 * quicker than parsing; Commons CSV takes those with escapes or a line break inside quotes.
 */
public final class RowReader {
  /** The comma of {@code z[1,2]} divides nothing, though programs leave it without quotes. */
  private static final Pattern INDEXED_NAME = Pattern.compile("[\\w.]++\\[[^\\[\\]\"]*+]");

  private final LineReader lines;
  private final Dialect dialect;
  private final boolean isStrict;

  public RowReader(LineReader lines, Dialect dialect) {
    this(lines, dialect, true);
  }

  private RowReader(LineReader lines, Dialect dialect, boolean isStrict) {
    this.lines = lines;
    this.dialect = dialect;
    this.isStrict = isStrict;
  }

  /** The rows that are not blank. Forgives any quoting, since the dialect may be the wrong one. */
  static List<Row> all(List<Line> lines, Dialect dialect) throws IOException {
    RowReader reader = new RowReader(new LineReader(lines), dialect, false);
    List<Row> rows = new ArrayList<>();
    for (Row row = reader.next(); row != null; row = reader.next()) {
      if (!row.isBlank()) {
        rows.add(row);
      }
    }
    return rows;
  }

  /** Null at the end. */
  public @Nullable Row next() throws IOException {
    Line line = lines.next();
    if (line == null) {
      return null;
    }
    List<String> cells = cut(line.text());
    if (cells == null) {
      cells = parse(line);
    }
    if (dialect.aligned()) {
      cells.removeIf(String::isEmpty);
    }
    return new Row(cells, (int) line.number(), line.text().startsWith("\""));
  }

  /** Null if the line needs parsing. */
  private @Nullable List<String> cut(String line) {
    if (dialect.backslashQuotes() && line.indexOf('\\') >= 0) {
      return null;
    }
    Matcher indexed = line.indexOf('[') < 0 ? null : INDEXED_NAME.matcher(line);
    List<String> cells = new ArrayList<>();
    for (int to = -1; to < line.length(); ) {
      int from = dialect.start(line, to + 1);
      boolean isIndexed = indexed != null && indexed.region(from, line.length()).lookingAt();
      to = dialect.end(line, indexed != null && isIndexed ? indexed.end() : from);
      String cell = Numbers.trim(line.substring(from, to));
      if (!cell.startsWith("\"")) {
        cells.add(cell.equals("NA") ? Row.BARE_NA : cell);
      } else if (cell.indexOf('"', 1) == cell.length() - 1) {
        cells.add(Dialect.text(line, from, to));
      } else {
        return null;
      }
    }
    return cells;
  }

  private List<String> parse(Line first) throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(dialect.delimiter())
            .setEscape(dialect.backslashQuotes() ? Character.valueOf('\\') : null)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(!isStrict)
            .setLenientEof(!isStrict)
            // Together these make the parser give null for NA, and text for "NA".
            .setNullString("NA")
            .setQuoteMode(QuoteMode.ALL_NON_NULL)
            .get();
    List<String> cells = new ArrayList<>();
    try (CSVParser parser = format.parse(new LinesAhead(first))) {
      for (String value : parser.iterator().next()) {
        cells.add(value == null ? Row.BARE_NA : Numbers.trim(value));
      }
      lines.skipTo(first.number() + parser.getCurrentLineNumber());
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw lines.error(
            first.number(),
            "a quoted cell does not end where it should. Close its quote, and double any quote"
                + " inside it (\"\").");
      }
      throw Objects.requireNonNull(e.getCause());
    }
    return cells;
  }

  /** Shows the parser as many lines as it asks for, and stops a runaway row. */
  private final class LinesAhead extends Reader {
    private final Line first;
    private Reader current;
    private int shown;
    private long characters;

    LinesAhead(Line first) {
      this.first = first;
      this.current = textOf(first);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      int count = current.read(target, offset, length);
      Line next = count < 0 ? lines.peek(shown++) : null;
      if (next == null) {
        return count;
      }
      characters += next.text().length();
      if (isStrict
          && (characters > Limit.ROW_CHARACTERS.most() || shown > Limit.CELL_CHARACTERS.most())) {
        throw lines.tooLong(first.number());
      }
      current = textOf(next);
      return current.read(target, offset, length);
    }

    /**
     * A final line break keeps a backslash from being the last character, which cannot be parsed.
     */
    private static Reader textOf(Line line) {
      return new StringReader(line.text() + (line.terminated() ? line.ending() : "\n"));
    }

    @Override
    public void close() {}
  }
}
