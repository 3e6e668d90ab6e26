package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.formats.Input;
import io.hierstack.formats.Limit;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.text.Line;
import io.hierstack.text.LineReader;
import io.hierstack.text.TextInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads delimited text once, from start to end, so that it may be a pipe. */
final class TextDraws {
  private static final int BATCH_CHARS = 1 << 22;

  /** With fewer cells than this, starting a thread takes longer than parsing them. */
  private static final int FEW_CELLS = 10_000;

  private final DrawFile file;
  private final LineReader lines;
  private final StanComments comments = new StanComments();
  private final DrawHeader header;
  private final List<Line> firstRows;
  private int linesSeen;

  /** Reads as far as the first rows. */
  TextDraws(Input input, DrawFile file) throws IOException {
    this.file = file;
    this.lines = new LineReader(file.name, TextInput.decode(input), Limit.BLOCK_BYTES.most());
    List<Line> opening = nextLines(DrawHeader.LINES_NEEDED, Long.MAX_VALUE);
    if (opening.isEmpty()) {
      throw file.noDraws();
    }
    this.header = DrawHeader.find(opening, comments.fromStan());
    this.firstRows = opening.subList(header.linesUsed(), opening.size());
    comments.headerEndsAfter(header.linesUsed());
  }

  void read(Path path, ColumnChoice choice, int threads) throws IOException {
    if (choice instanceof Wanted wanted) {
      if (!wanted.quantity().equals(Quantity.ANY) && NotDraws.isByProductOfStan(header.names())) {
        return;
      }
      if (!comments.fromStan() && readIfLong(path, wanted)) {
        return;
      }
    }
    ColumnRoles roles = new ColumnRoles(file, header.names(), comments.fromStan(), choice);
    RowParser parser = new RowParser(file, header.dialect(), roles);
    int width = header.names().size();
    List<DrawRow> rows = new ArrayList<>();
    forEachBatch(
        batch -> rows.addAll(parse(batch, parser, batch.size() * width < FEW_CELLS ? 1 : threads)));
    file.program = comments.model();
    file.method = comments.method(roles.names);
    boolean labelled = roles.chain != ColumnRoles.ABSENT;
    int skipped = labelled ? 0 : comments.rowsToSkip(file.method, rows.size(), file.name);
    file.setRows("line", rows.stream().skip(Math.max(0, skipped)).toList());
  }

  /** Returns whether the file has a row for each value, and so has been read. */
  private boolean readIfLong(Path path, Wanted wanted) throws IOException {
    List<List<String>> cells = firstRows.stream().map(this::cells).toList();
    Optional<? extends LongDraws.Layout> layout =
        header.linesUsed() == 0 && Coda.isChain(cells)
            ? Optional.of(new Coda(path))
            : LongLayout.find(header.names(), cells, wanted);
    if (layout.isEmpty()) {
      NotDraws.refuseElementsAsRows(file.name, cells);
      return false;
    }
    LongDraws table = new LongDraws(file, "line");
    forEachBatch(
        batch -> batch.forEach(line -> layout.get().add(table, line.number(), cells(line))));
    layout.get().widen(table, wanted);
    return true;
  }

  private List<String> cells(Line line) {
    return header.dialect().split(line.text());
  }

  private void forEachBatch(Consumer<List<Line>> action) throws IOException {
    for (List<Line> batch = firstRows;
        !batch.isEmpty();
        batch = nextLines(Integer.MAX_VALUE, BATCH_CHARS)) {
      requireWholeLastLine(batch.get(batch.size() - 1));
      action.accept(batch);
    }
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
      throw InputException.of(
          "%s is truncated: it ends in the middle of line %d. The run was stopped, is still"
              + " going, or filled the disk. Run the chain again, or leave it out.",
          file.name, line.number());
    }
  }
}
