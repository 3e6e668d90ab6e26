package io.hierstack.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.parquet.ParquetWriter;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.text.Dialect;
import io.hierstack.text.LineReader;
import io.hierstack.text.Row;
import io.hierstack.text.RowReader;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;

/** Saves a table as its file's name asks: Parquet for .parquet, gzipped CSV for .gz, else CSV. */
public final class TableOutput {
  private TableOutput() {}

  /**
   * Writes atomically. CSV is streamed; Parquet, being by column, holds the table in memory.
   *
   * @param replace whether a file that exists may be replaced
   * @param csv writes the table through a {@link CsvOutput}, as {@code table::write} does
   */
  public static void write(Path path, boolean replace, Consumer<Appendable> csv) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".parquet") && !name.endsWith(".pq")) {
      AtomicOutput.text(path, replace, csv);
      return;
    }
    AtomicOutput.file(
        path,
        replace,
        temporary -> {
          try (Writer text = Files.newBufferedWriter(temporary, UTF_8)) {
            csv.accept(text);
          }
          writeParquet(readBack(temporary), temporary);
        });
  }

  /** With none of the guessing that a user's file needs. */
  private static List<Column> readBack(Path file) throws IOException {
    try (Reader text = Files.newBufferedReader(file, UTF_8)) {
      LineReader lines = new LineReader(file.toString(), text, Integer.MAX_VALUE);
      RowReader rows = new RowReader(lines, Dialect.CSV);
      List<String> names = Objects.requireNonNull(rows.next()).cells();
      List<CellStore.Builder> cells = new ArrayList<>();
      names.forEach(name -> cells.add(new CellStore.Builder('.')));
      for (Row row = rows.next(); row != null; row = rows.next()) {
        for (int i = 0; i < names.size(); i++) {
          cells.get(i).add(FormulaGuard.restore(row.cell(i)));
        }
      }
      List<Column> columns = new ArrayList<>();
      for (String name : names) {
        CellStore built = cells.remove(0).build();
        Rows places = Rows.inMemory(file.toString(), built.size());
        columns.add(new Column(FormulaGuard.restore(name), built, Notation.STANDARD, places));
      }
      return columns;
    }
  }

  private static void writeParquet(List<Column> columns, Path file) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      ParquetWriter parquet = new ParquetWriter(out, columns.get(0).size());
      for (Column column : columns) {
        double[] numbers = column.numbersIfExact();
        if (numbers == null) {
          parquet.texts(column.name(), column.texts());
          continue;
        }
        switch (column.kind()) {
          case NUMBER -> parquet.numbers(column.name(), numbers);
          case DATE -> parquet.dates(column.name(), numbers);
          case TEXT -> parquet.truths(column.name(), numbers);
        }
      }
      parquet.finish();
    }
  }
}
