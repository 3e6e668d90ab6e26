package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.ReadOptions.DateOrder;
import io.hierstack.table.Table;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads a table. */
final class TableOptions {
  private static final String DETECTED = " (default: detected).";

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, or the data frame of an .RData file" + DETECTED)
  @Nullable String sheet;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Between cells: comma, semicolon, tab, space or a character" + DETECTED)
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "Decimal mark: point or comma" + DETECTED)
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Encoding of tables, such as windows-1250" + DETECTED)
  @Nullable String encoding;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "How to read 03/04/2016: dmy, mdy or ymd" + DETECTED)
  @Nullable String dateOrder;

  @Option(
      names = "--header-row",
      paramLabel = "N",
      description = "The line that holds the column names" + DETECTED)
  @Nullable Integer headerRow;

  @Option(names = "--na-is-level", description = "Read NA as a level, not as a missing value.")
  boolean naIsLevel;

  /** Reads a table and prints its warnings. */
  Table read(Path path, Console console) {
    Table table = console.read(path, options());
    console.warnAll(table.typedWarnings());
    return table;
  }

  ReadOptions options() {
    ReadOptions options = ReadOptions.defaults().withNaAsLevel(naIsLevel);
    if (sheet != null) {
      options = options.withSheet(sheet);
    }
    if (delimiter != null) {
      options = options.withDelimiter(character("--delimiter", delimiter, "semicolon or tab"));
    }
    if (decimal != null) {
      options = options.withDecimal(character("--decimal", decimal, "point or comma"));
    }
    if (encoding != null) {
      options = options.withEncoding(charset(encoding));
    }
    if (dateOrder != null) {
      options = options.withDateOrder(order(dateOrder));
    }
    return headerRow == null ? options : options.withHeaderRow(headerRow);
  }

  private static char character(String flag, String value, String examples) {
    if (value.length() == 1) {
      return value.charAt(0);
    }
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "comma" -> ',';
      case "point", "dot" -> '.';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      case "pipe" -> '|';
      default ->
          throw new InputException(
              flag + " takes one character, or a name such as " + examples + ": '" + value + "'.");
    };
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--encoding '" + name + "' is unknown. Try utf-8, windows-1250 or shift_jis.", e);
    }
  }

  private static DateOrder order(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "dmy" -> DateOrder.DMY;
      case "mdy" -> DateOrder.MDY;
      case "ymd" -> DateOrder.YMD;
      default ->
          throw new InputException("--date-order must be dmy, mdy or ymd, not '" + name + "'.");
    };
  }
}
