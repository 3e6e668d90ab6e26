package io.hierstack.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.formats.parquet.ParquetType;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Saves a table as its file's name asks: Parquet for .parquet, gzipped CSV for .gz, else CSV. */
public final class TableOutput {
  private static final Pattern NOT_WRITTEN =
      Pattern.compile(
          "(?i)\\.(tsv|nc4?|h5|hdf5|zarr|rds|rda|rdata|np[yz]|pkl|pickle|xls[xm]?|ods|feather|arrow"
              + "|ipc|orc|avro|jsonl?|ndjson|dta|sav|mat|sqlite|db|zip|bz2|xz|zst|parquet(?=\\.gz))"
              + "(\\.gz)?$");

  /** The type of a column in a Parquet file. Each can hold the values of those before it. */
  public enum Type {
    INTEGER,
    DOUBLE,
    TEXT;

    private ParquetType inParquet() {
      return this == TEXT
          ? ParquetType.TEXT
          : this == DOUBLE ? ParquetType.DOUBLE : ParquetType.INTEGER;
    }
  }

  private TableOutput() {}

  /** Refuses at once, before any long work, a file that {@link #write} would refuse. */
  public static void check(Path path, boolean replace) {
    Matcher format = NOT_WRITTEN.matcher(path.toString());
    if (format.find()) {
      throw InputException.of(
          "%s: tables are written as CSV (.csv, .csv.gz) or Parquet (.parquet), not as %s."
              + " Choose one of those names.",
          path, format.group());
    }
    AtomicOutput.checkFile(path, replace);
  }

  /**
   * Writes atomically. CSV is streamed; Parquet, being by column, holds the table in memory.
   *
   * @param replace whether a file that exists may be replaced
   * @param csv writes the table through a {@link CsvOutput}, as {@code table::write} does
   */
  public static void write(Path path, boolean replace, Consumer<Appendable> csv) {
    writeAll(Map.of(path, csv), replace);
  }

  /** The same, where these columns are among those written, and keep any Parquet types they had. */
  public static void write(Path path, boolean replace, Consumer<Appendable> csv, Table copied) {
    check(path, replace);
    AtomicOutput.file(
        path,
        replace,
        content(path, csv, name -> copied.has(name) ? copied.column(name).parquetType() : null));
  }

  private static AtomicOutput.Content content(
      Path path, Consumer<Appendable> csv, Function<String, @Nullable ParquetType> types) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".parquet") && !name.endsWith(".pq")) {
      return AtomicOutput.text(path, csv);
    }
    return temporary -> {
      try (Writer text = Files.newBufferedWriter(temporary, UTF_8)) {
        csv.accept(text);
      }
      writeParquet(readBack(temporary), types, temporary);
    };
  }

  /** Writes all of these files, each as {@link #write} would, or none of them. */
  public static void writeAll(Map<Path, Consumer<Appendable>> files, boolean replace) {
    writeAll(files, replace, Map.of());
  }

  /** The same, but in Parquet the named columns have these types, if their cells allow it. */
  public static void writeAll(
      Map<Path, Consumer<Appendable>> files, boolean replace, Map<String, Type> types) {
    Map<Path, AtomicOutput.Content> contents = new LinkedHashMap<>();
    files.keySet().forEach(path -> check(path, replace));
    files.forEach(
        (path, csv) ->
            contents.put(
                path,
                content(
                    path,
                    csv,
                    name -> types.containsKey(name) ? types.get(name).inParquet() : null)));
    AtomicOutput.files(contents, replace);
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

  private static void writeParquet(
      List<Column> columns, Function<String, @Nullable ParquetType> types, Path file)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      ParquetWriter parquet = new ParquetWriter(out, columns.get(0).size());
      for (Column column : columns) {
        double[] numbers = column.numbersIfExact();
        ParquetType type = types.apply(column.name());
        if (numbers == null || ParquetType.TEXT.equals(type)) {
          parquet.texts(column.name(), column.texts());
        } else if (ParquetType.INTEGER.equals(type)) {
          parquet.integers(column.name(), numbers);
        } else if (ParquetType.DOUBLE.equals(type)) {
          parquet.doubles(column.name(), numbers);
        } else if (column.kind() == Column.Kind.DATE) {
          parquet.dates(column.name(), numbers, type);
        } else if (column.kind() == Column.Kind.NUMBER) {
          parquet.numbers(column.name(), numbers);
        } else {
          parquet.truths(column.name(), numbers);
        }
      }
      parquet.finish();
    }
  }
}
