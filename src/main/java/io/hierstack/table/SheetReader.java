package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.formats.Input;
import io.hierstack.formats.xlsx.Sheet;
import io.hierstack.formats.xlsx.Workbook;
import io.hierstack.internal.strings.Text;
import io.hierstack.text.Layout;
import io.hierstack.text.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the table in a workbook, and reads it as the rows of a text file are read. */
final class SheetReader {
  /** A sheet is passed over, with a warning, if another has this many times its rows of values. */
  private static final int CLEAR_LEAD = 10;

  private SheetReader() {}

  static List<Column> read(Input input, ReadOptions options, List<Warning> warnings)
      throws IOException {
    try (Workbook workbook = Workbook.open(input.file())) {
      String name =
          options.sheet != null
              ? named(input.name(), workbook.sheetNames(), options.sheet)
              : likeliest(input.name(), workbook, warnings);
      String source =
          workbook.sheetNames().size() > 1 ? input.name() + " (sheet " + name + ")" : input.name();
      try (Sheet sheet = workbook.sheet(name)) {
        Notation notation = Notation.ofTypedCells(options);
        int firstRow = options.headerRow == null ? 1 : options.headerRow;
        SheetRows rows = new SheetRows(sheet, firstRow, notation.decimalMark());
        if (rows.head().isEmpty()) {
          throw TableReader.empty(source, options);
        }
        Layout layout = Layout.ofCells(rows.head(), options.headerRow != null);
        rows.startBelow(layout.header());
        TableReader reader = new TableReader(source, layout, notation, options, warnings);
        reader.readRows(rows);
        reader.refuse(rows.placeholders(), Sheet.UNCOMPUTED);
        for (Row note : rows.notesBelow()) {
          reader.warn(
              Warning.Kind.SKIPPED_ROW, note, "skipped, as a total or a note below the table.");
        }
        return reader.build();
      }
    }
  }

  /** By its name, in either case as in Excel, or else by its place. */
  private static String named(String source, List<String> sheets, String wanted) {
    for (String sheet : sheets) {
      if (Row.tidy(sheet).equalsIgnoreCase(Row.tidy(wanted))) {
        return sheet;
      }
    }
    if (wanted.matches("[1-9]\\d{0,3}") && Integer.parseInt(wanted) <= sheets.size()) {
      return sheets.get(Integer.parseInt(wanted) - 1);
    }
    throw new InputException(
        source + " has no sheet '" + wanted + "'. " + Text.suggest(wanted, sheets));
  }

  private static String likeliest(String source, Workbook workbook, List<Warning> warnings)
      throws IOException {
    List<String> shown = new ArrayList<>(workbook.sheetNames());
    shown.removeIf(workbook::isHidden);
    if (shown.size() <= 1) {
      return shown.isEmpty() ? workbook.sheetNames().get(0) : shown.get(0);
    }
    Map<String, Long> withValues = new LinkedHashMap<>();
    Map<String, Long> withAnything = new LinkedHashMap<>();
    for (String name : shown) {
      try (Sheet sheet = workbook.sheet(name)) {
        List<Row> head = new SheetRows(sheet, 1, '.').head();
        withAnything.put(name, (long) head.size());
        withValues.put(name, head.stream().skip(1).filter(row -> !row.isAllNames()).count());
      }
    }
    Map<String, Long> rows = Collections.max(withValues.values()) > 1 ? withValues : withAnything;
    String best = Collections.max(rows.entrySet(), Map.Entry.comparingByValue()).getKey();
    long most = Collections.max(rows.values());
    rows.values().removeIf(count -> count < 2);
    if (rows.values().stream().filter(count -> count * CLEAR_LEAD > most).count() > 1) {
      throw InputException.of(
          "%s has tables on several sheets: %s. Choose one with --sheet.",
          source, Text.list(rows.keySet()));
    }
    if (rows.size() > 1) {
      warnings.add(
          Warning.Kind.GUESSED_SHEET.saying(
              "%s: sheet %s was read, as by far the largest of %s. If that is wrong, use"
                  + " --sheet.",
              source, best, Text.list(rows.keySet())));
    }
    return best;
  }
}
