package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.formats.ColumnSource;
import io.hierstack.formats.Format;
import io.hierstack.formats.Input;
import io.hierstack.formats.Limit;
import io.hierstack.formats.netcdf.ObservedData;
import io.hierstack.formats.parquet.ParquetFile;
import io.hierstack.formats.parquet.ParquetFolder;
import io.hierstack.formats.r.RFile;
import io.hierstack.formats.r.RFrame;
import io.hierstack.formats.r.RObject;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.strings.Text;
import io.hierstack.text.Layout;
import io.hierstack.text.LineReader;
import io.hierstack.text.Row;
import io.hierstack.text.RowReader;
import io.hierstack.text.TextInput;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Hands a file to the reader of its format. Only its shape is checked; values are when used. */
final class TableInput {
  private static final int SERIAL_OF_1990 = 32_874;
  private static final int SERIAL_OF_2050 = 54_789;

  private final String source;
  private final ReadOptions options;
  private final List<Warning> warnings = new ArrayList<>();

  private TableInput(String source, ReadOptions options) {
    this.source = source;
    this.options = options;
  }

  static Table read(Path path, ReadOptions options) {
    TableInput reader = new TableInput(Input.name(path), options);
    try {
      if (Input.isFolder(path)) {
        reader.warnOfIdleOptions(Format.PARQUET);
        return Table.of(reader.columns(new ParquetFolder(path)), reader.warnings, null);
      }
      MessageDigest digest = Sha256.digest();
      try (Input input = Input.open(path, digest)) {
        List<Column> columns = reader.columns(input);
        columns.forEach(reader::warnOfSerialDates);
        input.drain();
        return Table.of(columns, reader.warnings, Sha256.hex(digest));
      }
    } catch (IOException e) {
      throw Input.cannotRead(path, e);
    }
  }

  private List<Column> columns(Input input) throws IOException {
    warnOfIdleOptions(input.format());
    return switch (input.format()) {
      case TEXT -> columnsOfText(input);
      case PARQUET -> columns(ParquetFile.open(input.file()));
      case XLSX -> SheetReader.read(input, options, warnings);
      case R -> columnsOfR(input);
      case NETCDF -> columns(ObservedData.read(input, options.sheet));
      case NPY, NPZ ->
          throw InputException.of(
              "%s is %s, not a table. If it holds draws, make a table of scores with"
                  + " 'hierstack loo'.",
              source, input.format().description());
    };
  }

  private List<Column> columnsOfText(Input input) throws IOException {
    Reader text =
        TextInput.decode(
            input,
            options.encoding,
            doubt -> warnings.add(Warning.Kind.GUESSED_ENCODING.saying(doubt)));
    LineReader lines = new LineReader(source, text, Limit.ROW_CHARACTERS.most());
    lines.skipTo(options.headerRow == null ? 1 : options.headerRow);
    Layout layout = Layout.detect(lines.head(), options.delimiter, options.headerRow != null);
    if (layout == null) {
      throw TableReader.empty(source, options);
    }
    lines.skipTo(layout.header().number());
    RowReader rows = new RowReader(lines, layout.dialect());
    rows.next();
    TableReader reader =
        new TableReader(source, layout, Notation.detect(layout, options), options, warnings);
    reader.readRows(rows::next);
    return reader.build();
  }

  private List<Column> columnsOfR(Input input) throws IOException {
    try (RFile file = RFile.open(input)) {
      Map<String, RObject> frames = new LinkedHashMap<>();
      Map<String, RObject> tables = new LinkedHashMap<>();
      for (Map.Entry<String, RObject> entry : file.objects().entrySet()) {
        if (RFrame.isTable(entry.getValue())) {
          tables.put(entry.getKey(), entry.getValue());
        }
        if (entry.getValue().inherits("data.frame")) {
          frames.put(entry.getKey(), entry.getValue());
        }
      }
      if (tables.isEmpty()) {
        throw new InputException(
            source
                + " holds no data frame. Save one with saveRDS(as.data.frame(x), f); or if it holds"
                + " draws, make a table of scores with 'hierstack loo'.");
      }
      if (options.sheet != null && tables.containsKey("")) {
        warnOfIdle("--sheet", "an .rds file");
      } else if (options.sheet != null) {
        RObject named = tables.get(options.sheet);
        if (named == null) {
          throw InputException.of(
              "%s has no data frame '%s'. %s",
              source, options.sheet, Text.suggest(options.sheet, tables.keySet()));
        }
        return columns(new RFrame(named));
      }
      frames.keySet().retainAll(tables.keySet());
      Map<String, RObject> likeliest = frames.isEmpty() ? tables : frames;
      if (likeliest.size() > 1) {
        throw InputException.of(
            "%s holds several tables: %s. Choose one with --sheet.",
            source, Text.list(likeliest.keySet()));
      }
      return columns(new RFrame(likeliest.values().iterator().next()));
    }
  }

  private List<Column> columns(ColumnSource table) throws IOException {
    List<String> names = table.names().stream().map(Row::tidy).toList();
    Limit.COLUMNS.check(names.size());
    Limit.checkMemory((long) Double.BYTES * table.rowCount() * (names.size() + 1));
    if (names.isEmpty() || table.rowCount() == 0) {
      throw new InputException(source + " has no rows or no columns. Check the export.");
    }
    Notation notation = Notation.ofTypedCells(options);
    Rows rows = Rows.inMemory(source, table.rowCount());
    List<Column> columns = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      CellStore.Builder cells = new CellStore.Builder(notation.decimalMark(), table.rowCount());
      table.read(column, cells);
      columns.add(new Column(TableReader.nameOf(names, column), cells.build(), notation, rows));
    }
    return columns;
  }

  /** Excel's day numbers count from 1900 and our dates from 1970, so mixing them goes wrong. */
  private void warnOfSerialDates(Column column) {
    boolean isNamedDate = column.name().toLowerCase(Locale.ROOT).contains("date");
    double[] numbers =
        isNamedDate && column.kind() == Column.Kind.NUMBER ? column.numbersIfExact() : null;
    if (numbers != null
        && Arrays.stream(numbers).allMatch(day -> day >= SERIAL_OF_1990 && day < SERIAL_OF_2050)) {
      warnings.add(
          Warning.Kind.SERIAL_DATES.saying(
              "%s, column '%s' looks like Excel's numbers for dates, and was read as plain"
                  + " numbers. If they are dates, format them as dates and save again.",
              source, column.name()));
    }
  }

  private void warnOfIdleOptions(Format format) {
    if (options.sheet != null && (format == Format.TEXT || format == Format.PARQUET)) {
      warnOfIdle("--sheet", format.description());
    }
    if (options.headerRow != null && format != Format.XLSX && format != Format.TEXT) {
      warnOfIdle("--header-row", format.description());
    }
    if (options.delimiter != null && format != Format.TEXT) {
      warnOfIdle("--delimiter", format.description());
    }
    if (options.encoding != null && format != Format.TEXT) {
      warnOfIdle("--encoding", format.description());
    }
  }

  private void warnOfIdle(String flag, String kindOfFile) {
    String doubt = source + " is " + kindOfFile + ", so " + flag + " does not apply.";
    warnings.add(Warning.Kind.IGNORED_OPTION.saying(doubt));
  }
}
