package io.hierstack.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.text.Row;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Named columns of equal length, from a file or from arrays. Immutable and thread-safe. */
public final class Table {
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final Rows rows;
  private final List<Warning> warnings;
  private final @Nullable String fileSha256;

  Table(List<Column> columns, Rows rows, List<Warning> warnings, @Nullable String fileSha256) {
    this.rows = rows;
    this.warnings = List.copyOf(warnings);
    this.fileSha256 = fileSha256;
    for (Column column : columns) {
      if (column.size() != rows.count()) {
        throw InputException.of(
            "%s: column '%s' has %s, but the others have %,d.",
            source(), column.name(), Text.count(column.size(), "row"), rows.count());
      }
      if (this.columns.put(column.name(), column) != null) {
        throw new InputException(
            source() + " has two columns named '" + column.name() + "'. Rename one.");
      }
    }
  }

  /** Of a file's columns, of which there is at least one. */
  static Table of(List<Column> columns, List<Warning> warnings, @Nullable String fileSha256) {
    return new Table(columns, columns.get(0).rows(), warnings, fileSha256);
  }

  /**
   * Reads delimited text, Parquet (a file or a folder), an Excel workbook or an R data frame,
   * detecting which it is and how it was saved. The path "-" is standard input.
   */
  public static Table read(Path path) {
    return read(path, ReadOptions.defaults());
  }

  /** Reads a table, with options that overrule what would be detected. */
  public static Table read(Path path, ReadOptions options) {
    return TableInput.read(path, options);
  }

  /** Starts a table that is made from arrays. */
  public static Builder builder() {
    return new Builder();
  }

  /** What messages call this table: usually its file. */
  public String source() {
    return rows.source();
  }

  /** The number of rows, not counting the header. */
  public int rowCount() {
    return rows.count();
  }

  /** In order. A column with no header is named for its position: column1, column2... */
  public List<String> columnNames() {
    return List.copyOf(columns.keySet());
  }

  /** Whether there is a column of this name. */
  public boolean has(String name) {
    return find(name) != null;
  }

  /** The named column, or an {@link InputException} that suggests the nearest name. */
  public Column column(String name) {
    Column column = find(name);
    if (column == null) {
      throw new InputException(
          source() + " has no column '" + name + "'. " + Text.suggest(name, columns.keySet()));
    }
    return column;
  }

  /** These rows, counted from 0, in this order. Errors still name their lines in the file. */
  public Table rows(int[] picked) {
    List<Column> subset = columns.values().stream().map(column -> column.pick(picked)).toList();
    return new Table(subset, rows.pick(picked), warnings, null);
  }

  /** These columns, in this order. */
  public Table select(List<String> names) {
    return new Table(names.stream().map(this::column).distinct().toList(), rows, warnings, null);
  }

  /** A copy with this column added at the end, or in place of the one of that name. */
  public Table with(String name, double[] values) {
    return with(name, CellStore.of(values.clone()));
  }

  /** A copy with this column added at the end, or in place of the one of that name. */
  public Table with(String name, String[] values) {
    return with(name, cellsOf(values));
  }

  /** Of the file's bytes; for a table that was built or changed, of the CSV that it writes. */
  public String sha256() {
    if (fileSha256 != null) {
      return fileSha256;
    }
    MessageDigest digest = Sha256.digest();
    OutputStream bytes = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
    try (Writer text = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
      write(text);
    } catch (IOException e) {
      throw new IllegalStateException("A digest cannot fail to be written", e);
    }
    return Sha256.hex(digest);
  }

  /** What the reader had to guess or skip. */
  public List<String> warnings() {
    return Warning.messages(warnings);
  }

  /** The same, each with a code. */
  public List<Warning> typedWarnings() {
    return warnings;
  }

  /** An error that names the file and the line of this row (counted from 0). */
  public InputException error(int row, String problemAndRemedy) {
    return rows.error(row, null, problemAndRemedy);
  }

  /** Writes what reads back the same, as {@link TableOutput} does. Replaces atomically. */
  public void write(Path path) {
    TableOutput.write(path, true, this::write);
  }

  /** Writes through a {@link CsvOutput}. */
  public void write(Appendable target) {
    CsvOutput csv = new CsvOutput(target, columnNames());
    for (int row = 0; row < rowCount(); row++) {
      Parallel.checkInterrupt();
      for (Column column : columns.values()) {
        column.write(row, csv);
      }
      csv.endRow();
    }
  }

  @Override
  public String toString() {
    return source() + ": " + Text.count(rowCount(), "row") + " of " + Text.list(columns.keySet());
  }

  private @Nullable Column find(String name) {
    Column exact = columns.get(name);
    return exact != null ? exact : columns.get(Row.tidy(name));
  }

  private Table with(String name, CellStore cells) {
    Rows places =
        cells.size() == rowCount() ? rows.forNewCells() : Rows.inMemory(source(), cells.size());
    Column column = newColumn(name, cells, places);
    Map<String, Column> changed = new LinkedHashMap<>(columns);
    changed.put(column.name(), column);
    return new Table(List.copyOf(changed.values()), rows, warnings, null);
  }

  private static Column newColumn(String name, CellStore cells, Rows rows) {
    String tidyName = Row.tidy(name);
    if (tidyName.isEmpty()) {
      throw new InputException(rows.source() + ": a column needs a name.");
    }
    return new Column(tidyName, cells, Notation.STANDARD, rows);
  }

  private static CellStore cellsOf(@Nullable String[] texts) {
    CellStore.Builder cells = new CellStore.Builder('.');
    for (String text : texts) {
      cells.text(text == null ? "" : text);
    }
    return cells.build();
  }

  /** Makes a table from arrays, which it copies. NaN, null and empty text are missing values. */
  public static final class Builder {
    private final List<Function<String, Column>> columnsOfSource = new ArrayList<>();
    private String source = "the table";

    private Builder() {}

    /** Adds a column of numbers. */
    public Builder add(String name, double[] values) {
      return add(name, CellStore.of(values.clone()));
    }

    /** Adds a column of whole numbers. */
    public Builder add(String name, int[] values) {
      return add(name, CellStore.of(Arrays.stream(values).asDoubleStream().toArray()));
    }

    /** The cells are read as a file's are, so they may hold numbers or dates. */
    public Builder add(String name, String[] values) {
      return add(name, cellsOf(values));
    }

    /** Adds the levels of a category, which are text even if they look like numbers. */
    public Builder addLabels(String name, String[] values) {
      CellStore cells = cellsOf(values);
      columnsOfSource.add(
          table -> newColumn(name, cells, Rows.inMemory(table, cells.size())).asLabels());
      return this;
    }

    /** Adds another table's column, whose errors still name its own file. */
    public Builder add(Column column) {
      columnsOfSource.add(ignored -> column);
      return this;
    }

    /** What messages call the table. */
    public Builder source(String source) {
      this.source = source;
      return this;
    }

    /** Makes the table, whose columns must be of one length. */
    public Table build() {
      List<Column> columns = columnsOfSource.stream().map(column -> column.apply(source)).toList();
      int rowCount = columns.isEmpty() ? 0 : columns.get(0).size();
      return new Table(columns, Rows.inMemory(source, rowCount), List.of(), null);
    }

    private Builder add(String name, CellStore cells) {
      columnsOfSource.add(table -> newColumn(name, cells, Rows.inMemory(table, cells.size())));
      return this;
    }
  }
}
