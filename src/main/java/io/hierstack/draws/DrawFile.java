package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.draws.StanComments.Method;
import io.hierstack.formats.Limit;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Text;
import io.hierstack.text.Line;
import io.hierstack.text.LineReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What one file holds.
 *
 * @param model the name of the Stan program; empty if the file does not say
 */
record DrawFile(
    String name,
    String model,
    Method method,
    List<String> columns,
    List<Chain> chains,
    List<String> warnings) {

  /** Reads a file once, from start to end, so that it may be a pipe. */
  static final class Reader {
    private static final int BATCH_CHARS = 1 << 22;

    /** Fewer are parsed sooner than a thread starts. */
    private static final int FEW_CELLS = 10_000;

    private final String name;
    private final LineReader lines;
    private final StanComments comments = new StanComments();
    private int linesSeen;

    Reader(String name, java.io.Reader text) {
      this.name = name;
      this.lines = new LineReader(name, text, Limit.BLOCK_BYTES.most());
    }

    DrawFile read(ColumnChoice choice, RowStore store, int threads) throws IOException {
      List<Line> opening = nextLines(Header.LINES_NEEDED, Long.MAX_VALUE);
      if (opening.isEmpty()) {
        throw noDraws();
      }
      Header header = Header.find(opening, comments.fromStan());
      comments.headerEndsAfter(header.linesUsed());
      ColumnRoles roles = new ColumnRoles(name, header.names(), comments.fromStan(), choice);
      RowParser parser = new RowParser(name, header, roles, store);
      List<DrawRow> rows = new ArrayList<>();
      for (List<Line> batch = opening.subList(header.linesUsed(), opening.size());
          !batch.isEmpty();
          batch = nextLines(Integer.MAX_VALUE, BATCH_CHARS)) {
        requireWholeLastLine(batch.get(batch.size() - 1));

        rows.addAll(
            parse(batch, parser, batch.size() * header.names().size() < FEW_CELLS ? 1 : threads));
      }
      Method method = comments.method(header.names());
      boolean labelled = roles.chain() != ColumnRoles.ABSENT;
      int skipped = labelled ? 0 : comments.rowsToSkip(method, rows.size(), name);
      if (rows.isEmpty() || skipped >= rows.size()) {
        throw noDraws();
      }
      List<Chain> chains = Chain.split(name, rows.subList(skipped, rows.size()));
      List<String> warnings = new ArrayList<>(roles.warnings());
      if (chains.get(0).startsWithWarmup()) {
        warnings.add(
            Text.format(
                "%s seems to start with warm-up (its step size changes), but has no comments to"
                    + " say how much. Give the file as Stan wrote it, or delete those rows.",
                name));
      }
      return new DrawFile(name, comments.model(), method, roles.wantedNames(), chains, warnings);
    }

    /** The next lines that are not comments, up to either limit. */
    private List<Line> nextLines(int mostLines, long mostChars) throws IOException {
      List<Line> batch = new ArrayList<>();
      long chars = 0;
      while (batch.size() < mostLines && chars < mostChars) {
        Line line = lines.next();
        if (line == null) {
          break;
        }
        if (line.isComment()) {
          comments.read(line, linesSeen);
        } else if (!line.isBlank()) {
          batch.add(line);
          chars += line.text().length();
          linesSeen++;
        }
      }
      return batch;
    }

    /** Reports the earliest bad line, whichever thread comes on one first. */
    private static List<DrawRow> parse(List<Line> batch, RowParser parser, int threads) {
      DrawRow[] rows = new DrawRow[batch.size()];
      try {
        Parallel.forEach(rows.length, threads, () -> i -> rows[i] = parser.parse(batch.get(i)));
      } catch (InputException e) {
        for (int i = 0; i < rows.length; i++) {
          if (rows[i] == null) {
            rows[i] = parser.parse(batch.get(i));
          }
        }
        throw e;
      }
      return Arrays.asList(rows);
    }

    private void requireWholeLastLine(Line line) {
      if (!line.terminated() && comments.fromStan()) {
        throw new InputException(
            Text.format(
                "%s is truncated: it ends in the middle of line %d. The run was stopped, is still"
                    + " going, or filled the disk. Run the chain again, or leave it out.",
                name, line.number()));
      }
    }

    private InputException noDraws() {
      return new InputException(
          name + " has no draws. If Stan wrote it, the run failed early: see Stan's messages.");
    }
  }
}
