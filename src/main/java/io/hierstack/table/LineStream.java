package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Text;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The lines of a file from its header on, parsed strictly and one at a time. */
final class LineStream {
  private final String source;
  private final Dialect dialect;
  private final int firstLine;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private int nextLine;
  private long charactersInRow;

  /** The caller closes {@code rest}, the text after the head. */
  LineStream(String source, Head head, Reader rest, Layout layout) throws IOException {
    this.source = source;
    this.dialect = layout.dialect();
    this.firstLine = layout.header().number();
    this.nextLine = firstLine;
    Reader start = new StringReader(head.text().substring((int) layout.header().offset()));
    this.parser = dialect.format().get().parse(new Rejoined(start, rest));
    this.records = parser.iterator();
  }

  /** Null at the end. */
  @Nullable Line next() throws IOException {
    Parallel.checkInterrupt();
    charactersInRow = 0;
    try {
      if (!records.hasNext()) {
        return null;
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw error(
            "a quoted cell does not end where it should. Close its quote, and double any quote"
                + " inside it (\"\").");
      }
      throw Objects.requireNonNull(e.getCause());
    }
    Line line = dialect.line(records.next(), nextLine);
    nextLine = firstLine + (int) parser.getCurrentLineNumber();
    return line;
  }

  private InputException error(String problemAndRemedy) {
    return Rows.error(source, nextLine, null, problemAndRemedy);
  }

  /** Reads two texts as one, and stops a runaway row before it fills the memory. */
  private final class Rejoined extends Reader {
    private final Reader start;
    private final Reader rest;

    Rejoined(Reader start, Reader rest) {
      this.start = start;
      this.rest = rest;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      if (charactersInRow > Limits.ROW_CHARACTERS) {
        throw error(
            Text.format(
                "the row is longer than the limit of %,d characters. Look for a quote that is never"
                    + " closed.",
                Limits.ROW_CHARACTERS));
      }
      int count = start.read(target, offset, length);
      if (count < 0) {
        count = rest.read(target, offset, length);
      }
      charactersInRow += count;
      return count;
    }

    @Override
    public void close() throws IOException {
      rest.close();
    }
  }
}
