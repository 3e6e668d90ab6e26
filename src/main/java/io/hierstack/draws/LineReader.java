package io.hierstack.draws;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into lines at LF, CRLF or CR, and drops the blank ones. Unlike a BufferedReader it
 * tells whether the last line was ended, and it searches with SIMD, as a draw can be a megabyte.
 */
final class LineReader {
  private final Reader in;
  private final char[] buffer = new char[1 << 16];
  private String chunk = "";
  private int start;
  private int nextFeed;
  private int nextReturn;
  private long number;
  private boolean afterReturn;

  LineReader(Reader in) {
    this.in = in;
  }

  /** Null at the end. */
  @Nullable Line next() throws IOException {
    Line line = nextOfAnyKind();
    while (line != null && line.isBlank()) {
      line = nextOfAnyKind();
    }
    return line;
  }

  private @Nullable Line nextOfAnyKind() throws IOException {
    if (afterReturn && hasText() && chunk.charAt(start) == '\n') {
      start++;
    }
    StringBuilder earlierChunks = new StringBuilder();
    while (hasText()) {
      nextFeed = nextFeed < start ? find('\n') : nextFeed;
      nextReturn = nextReturn < start ? find('\r') : nextReturn;
      int end = Math.min(nextFeed, nextReturn);
      String text = chunk.substring(start, end);
      start = end + 1;
      if (end < chunk.length()) {
        afterReturn = end == nextReturn;
        String whole = earlierChunks.isEmpty() ? text : earlierChunks.append(text).toString();
        return new Line(whole, ++number, true);
      }
      earlierChunks.append(text);
    }
    return earlierChunks.isEmpty() ? null : new Line(earlierChunks.toString(), ++number, false);
  }

  private int find(char wanted) {
    int at = chunk.indexOf(wanted, start);
    return at < 0 ? chunk.length() : at;
  }

  /** Reads on if the chunk is used up; false at the end. */
  private boolean hasText() throws IOException {
    if (start >= chunk.length()) {
      chunk = new String(buffer, 0, Math.max(0, in.read(buffer)));
      start = 0;
      nextFeed = -1;
      nextReturn = -1;
    }
    return !chunk.isEmpty();
  }
}
