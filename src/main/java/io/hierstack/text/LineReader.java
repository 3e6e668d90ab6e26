package io.hierstack.text;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into lines at LF, CRLF or CR. Unlike a BufferedReader it looks ahead, tells how a line
 * ended, and searches with SIMD, as a draw can be a megabyte.
 */
public final class LineReader {
  private static final int ENOUGH_LINES = 200;
  private static final int FEWEST_LINES = 5;
  private static final int ENOUGH_CHARACTERS = 1 << 19;

  private final String name;
  private final Reader in;
  private final int longest;
  private final char[] buffer;
  private final List<Line> ahead = new ArrayList<>();
  private int takenFromAhead;
  private String chunk = "";
  private int start;
  private int nextFeed;
  private int nextReturn;
  private long number;

  /** The caller closes the text. A line of more than {@code longest} characters is refused. */
  public LineReader(String name, Reader in, int longest) {
    this.name = name;
    this.in = in;
    this.longest = longest;
    this.buffer = new char[1 << 16];
  }

  LineReader(List<Line> lines) {
    this.name = "";
    this.in = Reader.nullReader();
    this.longest = 0;
    this.buffer = new char[1];
    ahead.addAll(lines);
  }

  /** Null at the end. */
  public @Nullable Line next() throws IOException {
    if (takenFromAhead < ahead.size()) {
      return ahead.get(takenFromAhead++);
    }
    ahead.clear();
    takenFromAhead = 0;
    return read();
  }

  /** Enough of the next lines to show a {@link Layout}. They are not used up. */
  public List<Line> head() throws IOException {
    List<Line> head = new ArrayList<>();
    long characters = 0;
    for (Line line = peek(0); line != null; line = peek(head.size())) {
      head.add(line);
      characters += line.text().length();
      if (head.size() >= (characters < ENOUGH_CHARACTERS ? ENOUGH_LINES : FEWEST_LINES)) {
        break;
      }
    }
    return head;
  }

  /** Drops the lines before the one of this number. */
  public void skipTo(long wanted) throws IOException {
    for (Line line = peek(0); line != null && line.number() < wanted; line = peek(0)) {
      takenFromAhead++;
    }
  }

  /** The line that comes after so many others; null past the end. */
  @Nullable Line peek(int skipped) throws IOException {
    if (takenFromAhead > ahead.size() / 2) {
      ahead.subList(0, takenFromAhead).clear();
      takenFromAhead = 0;
    }
    while (takenFromAhead + skipped >= ahead.size()) {
      Line line = read();
      if (line == null) {
        return null;
      }
      ahead.add(line);
    }
    return ahead.get(takenFromAhead + skipped);
  }

  InputException error(long line, String problemAndRemedy) {
    return new InputException(name + ", row " + line + ": " + problemAndRemedy);
  }

  InputException tooLong(long line) {
    String problem = Text.format("the row is longer than the limit of %,d characters.", longest);
    return error(line, problem + " Look for a quote that is never closed.");
  }

  private @Nullable Line read() throws IOException {
    StringBuilder earlierChunks = new StringBuilder(0);
    while (hasText()) {
      nextFeed = nextFeed < start ? find('\n') : nextFeed;
      nextReturn = nextReturn < start ? find('\r') : nextReturn;
      int end = Math.min(nextFeed, nextReturn);
      String text = chunk.substring(start, end);
      start = end + 1;
      if (earlierChunks.length() + text.length() > longest) {
        throw tooLong(number + 1);
      }
      if (end < chunk.length()) {
        String whole = earlierChunks.isEmpty() ? text : earlierChunks.append(text).toString();
        return new Line(whole, ++number, end == nextFeed ? "\n" : endingAfterReturn());
      }
      earlierChunks.append(text);
    }
    return earlierChunks.isEmpty() ? null : new Line(earlierChunks.toString(), ++number, "");
  }

  private String endingAfterReturn() throws IOException {
    boolean feeds = hasText() && chunk.charAt(start) == '\n';
    start += feeds ? 1 : 0;
    return feeds ? "\r\n" : "\r";
  }

  private int find(char wanted) {
    int at = chunk.indexOf(wanted, start);
    return at < 0 ? chunk.length() : at;
  }

  /** Reads on if the chunk is used up; false at the end. */
  private boolean hasText() throws IOException {
    if (start >= chunk.length()) {
      Parallel.checkInterrupt();
      chunk = new String(buffer, 0, Math.max(0, in.read(buffer)));
      start = 0;
      nextFeed = -1;
      nextReturn = -1;
    }
    return !chunk.isEmpty();
  }
}
