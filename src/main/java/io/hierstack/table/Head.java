package io.hierstack.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The first lines of a file, from which its layout is worked out.
 *
 * @param firstLine the number of the line that the text starts on
 * @param isWholeFile if not, the text may stop in the middle of a record
 */
record Head(String text, int firstLine, boolean isWholeFile) {
  private static final int ENOUGH_LINES = 200;
  private static final int FEWEST_LINES = 5;
  private static final int ENOUGH_CHARACTERS = 1 << 19;

  static Head read(BufferedReader in, int firstLine) throws IOException {
    int skipped = 0;
    while (skipped < firstLine - 1 && in.readLine() != null) {
      skipped++;
    }
    StringBuilder text = new StringBuilder();
    char[] block = new char[4096];
    int lineFeeds = 0;
    int returns = 0;
    while (!isEnough(Math.max(lineFeeds, returns), text.length())) {
      int count = in.read(block);
      if (count < 0) {
        return new Head(text.toString(), firstLine, true);
      }
      text.append(block, 0, count);
      for (int i = 0; i < count; i++) {
        lineFeeds += block[i] == '\n' ? 1 : 0;
        returns += block[i] == '\r' ? 1 : 0;
      }
    }
    return new Head(text.toString(), firstLine, false);
  }

  /** The lines that are not blank. Forgives any quoting, since the dialect may be the wrong one. */
  List<Line> split(Dialect dialect) throws IOException {
    List<Line> lines = new ArrayList<>();
    // A final line break keeps a backslash from being the last character, which cannot be parsed.
    try (CSVParser parser =
        CSVParser.parse(
            text + "\n", dialect.format().setTrailingData(true).setLenientEof(true).get())) {
      int number = firstLine;
      for (CSVRecord record : parser) {
        Line line = dialect.line(record, number);
        if (!line.isBlank()) {
          lines.add(line);
        }
        number = firstLine + (int) parser.getCurrentLineNumber();
      }
    }
    return isWholeFile || lines.size() < 2 ? lines : lines.subList(0, lines.size() - 1);
  }

  boolean startsWithQuote(Line line) {
    return text.startsWith("\"", (int) line.offset());
  }

  boolean isComment(Line line) {
    return line.startsLikeComment() && !startsWithQuote(line);
  }

  private static boolean isEnough(int lines, int characters) {
    return lines >= ENOUGH_LINES
        || (lines >= FEWEST_LINES && characters >= ENOUGH_CHARACTERS)
        || characters > Limits.ROW_CHARACTERS;
  }
}
