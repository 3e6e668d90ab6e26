package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.formats.Limit;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.text.Layout;
import io.hierstack.text.Row;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects rows of text into columns, in one pass. */
final class TableReader {
  /** The rows below the header. */
  interface Source {
    /** Null at the end. */
    @Nullable Row next() throws IOException;
  }

  private final String source;
  private final Layout layout;
  private final Notation notation;
  private final boolean naIsLevel;
  private final List<Warning> warnings;

  /** Empty for a column that has no name. */
  private final List<String> names = new ArrayList<>();

  private final List<CellStore.Builder> cells = new ArrayList<>();
  private int[] lineOfRow = new int[256];
  private int rowCount;

  TableReader(
      String source,
      Layout layout,
      Notation notation,
      ReadOptions options,
      List<Warning> warnings) {
    this.source = source;
    this.layout = layout;
    this.notation = notation;
    this.naIsLevel = options.naIsLevel;
    this.warnings = warnings;
    readHeader();
  }

  static InputException empty(String source, ReadOptions options) {
    return new InputException(
        options.headerRow == null
            ? source + " is empty. A table needs a row of column names, then its rows."
            : source + " ends before --header-row " + options.headerRow + ".");
  }

  private void readHeader() {
    Row header = layout.header();
    if (header.size() > Limit.COLUMNS.most()) {
      throw error(
          header,
          Text.format(
              "it has %,d columns, and the limit is %,d. Keep the columns that you use.",
              header.size(), Limit.COLUMNS.most()));
    }
    if (layout.hasRowNames()) {
      names.add("");
    }
    Map<String, Integer> positions = new HashMap<>();
    for (String cell : header.cells()) {
      if (cell.startsWith(Meaning.UNREADABLE)) {
        throw error(header, "in a column's name, " + cell.substring(Meaning.UNREADABLE.length()));
      }
      String name = Row.tidy(FormulaGuard.restore(cell));
      names.add(name);
      Integer earlier = name.isEmpty() ? null : positions.put(name, names.size());
      if (earlier != null) {
        throw error(
            header,
            Text.format(
                "columns %d and %d are both named %s. Rename one; or if this row is not the"
                    + " header, add one or give its line with --header-row.",
                earlier, names.size(), Rows.quote(name)));
      }
    }
    for (int column = 0; column < names.size(); column++) {
      cells.add(new CellStore.Builder(notation.decimalMark()));
    }
    warnOfGuessedHeader();
  }

  private void warnOfGuessedHeader() {
    Row header = layout.header();
    if (!layout.titles().isEmpty()) {
      warn(
          Warning.Kind.GUESSED_HEADER,
          header,
          "taken as the header, and the text above it skipped. If that is wrong, use"
              + " --header-row.");
    }
    if (layout.hasRowNames() && !layout.rows().get(0).startsWithQuote()) {
      warn(
          Warning.Kind.GUESSED_HEADER,
          header,
          "the header is one name short, so each row's first cell was taken as a row name. If that"
              + " is wrong, add the missing name.");
    }
    for (String name : names) {
      if (Numbers.parse(name, notation.decimalMark()) % 1 < 0) {
        warn(
            Warning.Kind.GUESSED_HEADER,
            header,
            "taken as the header, though it holds numbers. If it is data, add a header.");
        return;
      }
    }
  }

  /** Each row waits for the next, so that the last can be recognised as totals. */
  void readRows(Source lines) throws IOException {
    Row waiting = null;
    int gaps = 0;
    Row previous = layout.header();
    for (Row line = lines.next(); line != null; previous = line, line = lines.next()) {
      if (line.isBlank() || (line.startsLikeComment() && !layout.fits(line))) {
        continue;
      }
      if (waiting != null) {
        add(waiting);
      }
      if (!layout.fits(line)) {
        throw ragged(line);
      }
      if (names.size() == 1 && previous.isBlank() && gaps++ == 0) {
        warn(
            Warning.Kind.SKIPPED_ROW,
            previous,
            "blank rows are skipped. If they stand for missing values, fill them in.");
      }
      waiting = line;
    }
    if (waiting == null) {
      throw error(layout.header(), "the header has no rows below it. Check the export.");
    }
    if (TotalsRow.matches(waiting, cells, notation.decimalMark())) {
      warn(Warning.Kind.SKIPPED_ROW, waiting, "skipped, because it sums up the rows above.");
    } else {
      add(waiting);
    }
  }

  private void add(Row line) {
    if (rowCount == Limit.ROWS.most()) {
      throw error(line, Text.format("the limit is %,d rows. Split the table.", Limit.ROWS.most()));
    }
    for (int column = 0; column < names.size(); column++) {
      String cell = FormulaGuard.restore(line.cell(column));
      if (cell.length() > Limit.CELL_CHARACTERS.most()) {
        throw Rows.error(
            source,
            line.number(),
            nameOf(names, column),
            Text.format(
                "the cell is longer than the limit of %,d characters. Shorten it, or look for a"
                    + " stray quote.",
                Limit.CELL_CHARACTERS.most()));
      }
      cells.get(column).add(cell.equals(Row.BARE_NA) && naIsLevel ? "NA" : cell);
    }
    if (rowCount == lineOfRow.length) {
      lineOfRow = Arrays.copyOf(lineOfRow, 2 * rowCount);
    }
    lineOfRow[rowCount++] = line.number();
  }

  /** Makes cells that have been read an error to use: for each column, those in these lines. */
  void refuse(List<Set<Integer>> lines, String problemAndRemedy) {
    for (int column = 0; column < lines.size(); column++) {
      for (int row = 0; row < rowCount && !lines.get(column).isEmpty(); row++) {
        if (lines.get(column).contains(lineOfRow[row])) {
          cells.get(column).refuse(row, problemAndRemedy);
        }
      }
    }
  }

  List<Column> build() {
    Rows rows = new Rows(source, rowCount, null, Arrays.copyOf(lineOfRow, rowCount));
    // Each builder is let go once it is copied, so that the table is never held twice.
    Deque<CellStore.Builder> pending = new ArrayDeque<>(cells);
    cells.clear();
    List<Column> columns = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      CellStore stored = pending.remove().build();
      if (!names.get(column).isEmpty() || !stored.isAllMissing()) {
        columns.add(new Column(nameOf(names, column), stored, notation, rows));
      }
    }
    if (columns.isEmpty()) {
      throw error(layout.header(), "the header has no names. Check the export.");
    }
    return columns;
  }

  static String nameOf(List<String> names, int column) {
    if (!names.get(column).isEmpty()) {
      return names.get(column);
    }
    StringBuilder name = new StringBuilder("column").append(column + 1);
    while (names.contains(name.toString())) {
      name.append('_');
    }
    return name.toString();
  }

  private InputException ragged(Row line) {
    boolean isShort = line.size() < names.size();
    return error(
        line,
        Text.format(
            "it has %s, but the header in row %d has %,d (split at %s). %s If the delimiter or the"
                + " header is wrong, use --delimiter or --header-row.",
            Text.count(line.size(), "cell"),
            layout.header().number(),
            names.size(),
            layout.dialect().delimiterName(),
            isShort
                ? "Column '"
                    + nameOf(names, line.size())
                    + "' is the first without one: complete or"
                    + " delete the row."
                : "Put quotes around any cell that holds the delimiter."));
  }

  private InputException error(Row line, String problemAndRemedy) {
    return Rows.error(source, line.number(), null, problemAndRemedy);
  }

  void warn(Warning.Kind kind, Row line, String doubt) {
    warnings.add(kind.saying(source + ", row " + line.number() + ": " + doubt));
  }
}
