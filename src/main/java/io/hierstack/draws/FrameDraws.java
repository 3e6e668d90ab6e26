package io.hierstack.draws;

import static io.hierstack.draws.ColumnRoles.ABSENT;

import io.hierstack.common.InputException;
import io.hierstack.formats.CellSink;
import io.hierstack.formats.ColumnSource;
import io.hierstack.formats.Limit;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads draws from a table that gives one column at a time: Parquet, a sheet, or R's data frame.
 */
final class FrameDraws {
  /** Gives a sink one column's cells. */
  @FunctionalInterface
  interface Reading {
    void read(int column, CellSink sink) throws IOException;
  }

  private static final String UNIT = "row";

  private final DrawFile file;
  private final int rowCount;
  private final Reading source;
  private final List<String> names;

  FrameDraws(DrawFile file, ColumnSource source) {
    this(file, source.names(), source.rowCount(), source::read);
  }

  FrameDraws(DrawFile file, List<String> names, int rowCount, Reading source) {
    this.file = file;
    this.names = names;
    this.rowCount = rowCount;
    this.source = source;
  }

  static FrameDraws of(DrawFile file, Table table) {
    List<String> names = table.columnNames();
    return new FrameDraws(
        file,
        // A table names a first column that has no heading.
        names.stream().map(name -> name.equals("column1") ? "" : name).toList(),
        table.rowCount(),
        (column, sink) ->
            Arrays.stream(table.column(names.get(column)).texts()).forEach(sink::text));
  }

  void read(ColumnChoice choice) throws IOException {
    if (rowCount == 0) {
      throw file.noDraws();
    }
    if (choice instanceof Wanted wanted && LongLayout.mayBeLong(names)) {
      List<Cells> columns = new ArrayList<>();
      for (int column = 0; column < names.size(); column++) {
        columns.add(cells(column));
      }
      List<List<String>> firstRows =
          IntStream.range(0, rowCount).limit(2).mapToObj(r -> row(columns, r)).toList();
      Optional<LongLayout> layout = LongLayout.find(names, firstRows, wanted);
      if (layout.isPresent()) {
        LongDraws table = new LongDraws(file, UNIT);
        for (int row = 0; row < rowCount; row++) {
          layout.get().add(table, row + 1, row(columns, row));
        }
        layout.get().widen(table, wanted);
        return;
      }
    }
    readWide(new ColumnRoles(file, names, false, choice));
  }

  private void readWide(ColumnRoles roles) throws IOException {
    RowFiller filler = new RowFiller(file.store, rowCount, roles.wanted.length);
    filler.fill(place -> cells(roles.wanted[place]).requireNumbers());
    Cells chains = cells(roles.chain);
    double[] iterations = cells(roles.iteration).numbers;
    double[] stepSizes = cells(roles.stepSize).numbers;
    Cells marks = cells(roles.warmup);
    List<DrawRow> rows = new ArrayList<>();
    for (int r = 0; r < rowCount; r++) {
      boolean warmup = ColumnRoles.marksWarmup(marks.textAt(r));
      rows.add(filler.row(r, r + 1, chains.textAt(r), iterations[r], stepSizes[r], warmup));
    }
    file.setRows(UNIT, rows);
    file.method = new StanComments().method(roles.names);
  }

  private static List<String> row(List<Cells> columns, int row) {
    return columns.stream().map(column -> column.textAt(row)).toList();
  }

  /** An absent column is all missing. */
  private Cells cells(int column) throws IOException {
    Limit.checkMemory(4L * Double.BYTES * rowCount);
    Cells cells = new Cells(column);
    if (column != ABSENT) {
      source.read(column, cells);
    }
    return cells;
  }

  private final class Cells implements CellSink {
    private final int column;
    private final double[] numbers = new double[rowCount];
    private final Map<String, String> distinct = new HashMap<>();
    private String @Nullable [] texts;
    private int next;

    Cells(int column) {
      this.column = column;
      Arrays.fill(numbers, Double.NaN);
    }

    @Override
    public void number(double value) {
      numbers[next++] = value;
    }

    @Override
    public void text(String text) {
      texts = texts == null ? new String[numbers.length] : texts;
      texts[next] = distinct.computeIfAbsent(text, same -> same);
      number(DrawHeader.number(text));
    }

    @Override
    public void truth(boolean value) {
      number(value ? 1 : 0);
    }

    @Override
    public void unreadable(String problemAndRemedy) {
      text("(" + problemAndRemedy + ")");
    }

    String textAt(int row) {
      if (texts != null && texts[row] != null) {
        return texts[row];
      }
      return Double.isNaN(numbers[row]) ? "" : Numbers.format(numbers[row]);
    }

    double[] requireNumbers() {
      for (int row = 0; texts != null && row < numbers.length; row++) {
        if (Double.isNaN(numbers[row]) && !RowParser.isMissing(textAt(row))) {
          throw InputException.of(
              "%s, row %d, column '%s': '%s' is not a number. Draws need a row for each draw,"
                  + " and a column of numbers for each observation.",
              file.name, row + 1, names.get(column), textAt(row));
        }
      }
      return numbers;
    }
  }
}
