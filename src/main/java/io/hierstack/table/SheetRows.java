package io.hierstack.table;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.Limit;
import io.hierstack.formats.xlsx.Sheet;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.text.Row;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A sheet's rows that are not blank, as text, in the columns that its first rows use. */
final class SheetRows implements TableReader.Source {
  private static final int HEAD_ROWS = 200;
  private static final int MOST_NOTES = 10;

  private record Sparse(int number, Map<Integer, String> cells) {}

  private final Sheet sheet;
  private final char decimalMark;
  private final SortedSet<Integer> columns = new TreeSet<>();
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final List<Row> notesBelow = new ArrayList<>();
  private Sparse above = new Sparse(0, Map.of());
  private int lastNumber;
  private boolean hasGivenRow;
  private long cellCount;

  SheetRows(Sheet sheet, int firstRow, char decimalMark) throws IOException {
    this.sheet = sheet;
    this.decimalMark = decimalMark;
    List<Sparse> head = new ArrayList<>();
    for (Sparse row = read(); row != null; row = head.size() < HEAD_ROWS ? read() : null) {
      if (row.number >= firstRow) {
        head.add(row);
        columns.addAll(row.cells.keySet());
      }
    }
    head.forEach(row -> ahead.add(dense(row)));
  }

  /** The first rows, before {@link #startBelow}. */
  List<Row> head() {
    return List.copyOf(ahead);
  }

  void startBelow(Row header) {
    ahead.removeIf(row -> row.number() <= header.number());
  }

  @Override
  public @Nullable Row next() throws IOException {
    if (!hasAhead(1)) {
      return null;
    }
    if (hasGivenRow && onlyNotesAreLeft()) {
      notesBelow.addAll(ahead);
      ahead.clear();
      return null;
    }
    hasGivenRow = true;
    lastNumber = ahead.element().number();
    // Empty cells take no room in the file but do in memory, so count them too.
    cellCount += columns.size();
    Limit.checkMemory(2 * Double.BYTES * cellCount);
    return ahead.remove();
  }

  /**
   * A table's totals, and lone texts below a blank row, that end the sheet. Known once the rows are
   * read.
   */
  List<Row> notesBelow() {
    return notesBelow;
  }

  /** {@link Sheet#rowsWithPlaceholders} for each column. Known once the rows are read. */
  List<Set<Integer>> placeholders() {
    return columns.stream().map(sheet::rowsWithPlaceholders).toList();
  }

  private boolean onlyNotesAreLeft() throws IOException {
    int first = ahead.element().number();
    boolean isTotals = sheet.isTotals(first);
    return (isTotals || (first > lastNumber + 1 && columns.size() > 2))
        && !hasAhead(MOST_NOTES + 1)
        && ahead.stream()
            .skip(isTotals ? 1 : 0)
            .allMatch(row -> row.filled() == 1 && row.isAllNames());
  }

  private boolean hasAhead(int count) throws IOException {
    while (ahead.size() < count) {
      Sparse row = read();
      if (row == null) {
        return false;
      }
      Row dense = dense(row);
      if (!dense.isBlank()) {
        ahead.add(dense);
      }
    }
    return true;
  }

  private Row dense(Sparse row) {
    List<String> cells = new ArrayList<>(columns.size());
    columns.forEach(column -> cells.add(row.cells.getOrDefault(column, "")));
    return new Row(cells, row.number, true);
  }

  private @Nullable Sparse read() throws IOException {
    Map<Integer, String> cells = new HashMap<>();
    int number;
    do {
      number = sheet.nextRow(column -> new Speller(cells, column));
      cells.values().removeIf(String::isEmpty);
    } while (number > 0 && cells.isEmpty());
    if (number == 0) {
      return null;
    }
    // Only the first row of a merged cell holds its value.
    for (Map.Entry<Integer, String> cell : above.cells.entrySet()) {
      if (!cells.containsKey(cell.getKey())
          && sheet.isMerged(cell.getKey(), above.number, number)) {
        cells.put(cell.getKey(), cell.getValue());
      }
    }
    above = new Sparse(number, cells);
    return above;
  }

  private final class Speller implements CellSink {
    private final Map<Integer, String> cells;
    private final int column;

    Speller(Map<Integer, String> cells, int column) {
      this.cells = cells;
      this.column = column;
    }

    @Override
    public void number(double value) {
      cells.put(
          column, Double.isNaN(value) ? "#N/A" : Numbers.format(value).replace('.', decimalMark));
    }

    @Override
    public void text(String text) {
      cells.put(column, Numbers.trim(text));
    }

    @Override
    public void unreadable(String problemAndRemedy) {
      cells.put(column, Meaning.UNREADABLE + problemAndRemedy);
    }
  }
}
