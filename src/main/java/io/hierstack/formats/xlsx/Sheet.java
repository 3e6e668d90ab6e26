package io.hierstack.formats.xlsx;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.internal.strings.Numbers;
import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a worksheet, with the values that are stored, however they are displayed. */
public final class Sheet implements Closeable {
  public static final String UNCOMPUTED =
      "its formula was never computed. Open the workbook in Excel or LibreOffice, and save it.";

  private static final int MOST_COLUMNS = 16_384;
  private static final int LETTERS = 26;
  private static final int RANGE_BYTES = 128;
  private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);
  private static final LocalDate DAY_ZERO_OF_1904 = LocalDate.of(1904, 1, 1);
  private static final double MILLIS_PER_DAY = 86_400_000;
  private static final double YEAR_10000 = 2_958_466;

  /** Excel counts a 29 February 1900, which the calendar lacks. */
  private static final double FALSE_LEAP_DAY = 60;

  /** The sum or the mean that Excel puts under a table. */
  private static final Pattern SUBTOTAL = Pattern.compile("SUBTOTAL\\((10)?[19],");

  private static final Pattern RANGE = Pattern.compile("[A-Z]+(\\d{1,7}):[A-Z]+(\\d{1,7})");

  private final Workbook workbook;
  private final String partName;
  private final Part part;
  private final Map<Integer, Set<Integer>> rowsWithZeroResults = new HashMap<>();
  private final BitSet columnsWithOtherResults = new BitSet();
  private int rowNumber;
  private int lastTotalsRow;
  private boolean hasEnded;

  /** For each column, the last row of each merged range that starts in it, by its first row. */
  private @Nullable Map<Integer, NavigableMap<Integer, Integer>> merged;

  Sheet(Workbook workbook, String partName) throws IOException {
    this.workbook = workbook;
    this.partName = partName;
    this.part = workbook.part(partName);
  }

  /**
   * Gives each cell of the next row that has a value to the sink for its column, counted from 0.
   *
   * @return the row's number as Excel shows it, or 0 at the end
   */
  public int nextRow(IntFunction<CellSink> sinkOfColumn) throws IOException {
    do {
      hasEnded = hasEnded || !part.nextWithin(0);
    } while (!hasEnded && !(part.depth() == 3 && part.name().equals("row")));
    if (hasEnded) {
      return 0;
    }
    int number = integer(part.attribute("r"), rowNumber + 1);
    FormatException.require(number > rowNumber, "its rows are out of order");
    rowNumber = number;
    int column = -1;
    for (int row = part.depth(); part.nextWithin(row); ) {
      if (part.name().equals("c")) {
        column = columnOf(part.attribute("r"), column + 1);
        readCell(column, sinkOfColumn);
      }
    }
    return rowNumber;
  }

  /**
   * The rows so far where this column has a formula that was not computed, and saved as 0, as by
   * XlsxWriter. It shows in that the workbook awaits calculation and no other result is there.
   */
  public Set<Integer> rowsWithPlaceholders(int column) {
    return columnsWithOtherResults.get(column)
        ? Set.of()
        : rowsWithZeroResults.getOrDefault(column, Set.of());
  }

  /** Whether this is the latest row with a formula that totals a table. */
  public boolean isTotals(int row) {
    return row == lastTotalsRow;
  }

  /** Whether one merged cell, which starts in this column, covers both rows. */
  public boolean isMerged(int column, int upperRow, int lowerRow) throws IOException {
    if (merged == null) {
      merged = readMergedRanges();
    }
    Map.Entry<Integer, Integer> range =
        merged.getOrDefault(column, Collections.emptyNavigableMap()).floorEntry(upperRow);
    return range != null && range.getValue() >= lowerRow;
  }

  @Override
  public void close() throws IOException {
    part.close();
  }

  /** They follow the rows, so finding them takes a pass of its own. */
  private Map<Integer, NavigableMap<Integer, Integer>> readMergedRanges() throws IOException {
    Map<Integer, NavigableMap<Integer, Integer>> ranges = new HashMap<>();
    try (Part whole = workbook.part(partName)) {
      for (int count = 0; whole.nextWithin(0); ) {
        Matcher range =
            whole.name().equals("mergeCell") ? RANGE.matcher(whole.attribute("ref")) : null;
        if (range != null && range.matches()) {
          Limit.checkMemory((long) RANGE_BYTES * ++count);
          ranges
              .computeIfAbsent(columnOf(range.group(), 0), unused -> new TreeMap<>())
              .put(Integer.valueOf(range.group(1)), Integer.valueOf(range.group(2)));
        }
      }
    }
    return ranges;
  }

  private void readCell(int column, IntFunction<CellSink> sinkOfColumn) throws IOException {
    String type = part.attribute("t");
    int style = integer(part.attribute("s"), 0);
    boolean hasFormula = false;
    String value = null;
    for (int cell = part.depth(); part.nextWithin(cell); ) {
      switch (part.name()) {
        case "f" -> {
          hasFormula = true;
          lastTotalsRow = SUBTOTAL.matcher(part.text()).lookingAt() ? rowNumber : lastTotalsRow;
        }
        case "v" -> value = part.text();
        case "is" -> value = part.richText();
        default -> {}
      }
    }
    if (value == null || value.isEmpty()) {
      if (hasFormula && (value == null || !type.equals("str"))) {
        sinkOfColumn.apply(column).unreadable(UNCOMPUTED);
      }
      return;
    }
    if (hasFormula && !value.equals("0")) {
      columnsWithOtherResults.set(column);
    } else if (hasFormula && workbook.awaitsCalculation()) {
      rowsWithZeroResults.computeIfAbsent(column, unused -> new HashSet<>()).add(rowNumber);
    }
    CellSink sink = sinkOfColumn.apply(column);
    switch (type) {
      case "s" -> sink.text(workbook.sharedString(integer(value, -1)));
      case "b" -> sink.truth(value.equals("1") || value.equalsIgnoreCase("true"));
      case "e" -> error(value, sink);
      case "", "n" -> number(value, style, sink);
      default -> sink.text(value);
    }
  }

  private static void error(String code, CellSink sink) {
    if (code.equals("#N/A")) {
      sink.missing();
    } else {
      sink.unreadable(
          "the cell shows the error " + code + ". Correct it; write minus infinity as text, -Inf.");
    }
  }

  private void number(String text, int style, CellSink sink) {
    double value = Numbers.parse(text);
    boolean from1904 = workbook.countsFrom1904();
    if (Double.isNaN(value)) {
      sink.text(text);
    } else if (workbook.showsDate(style) && value >= 0 && value < YEAR_10000) {
      double days = value + (!from1904 && value < FALSE_LEAP_DAY ? 1 : 0);
      LocalDate zero = from1904 ? DAY_ZERO_OF_1904 : DAY_ZERO;
      sink.moment(zero.atStartOfDay().plus(Math.round(days * MILLIS_PER_DAY), ChronoUnit.MILLIS));
    } else if (text.length() > Numbers.EXACT_DIGITS && text.chars().allMatch(Character::isDigit)) {
      sink.text(text);
    } else {
      sink.number(value);
    }
  }

  /** From a reference such as AB12; a cell without one follows the cell before. */
  private static int columnOf(String reference, int next) throws FormatException {
    int number = 0;
    for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
      number = Math.min(MOST_COLUMNS + 1, number * LETTERS + (reference.charAt(i) & 0x1f));
    }
    int column = number == 0 ? next : number - 1;
    FormatException.require(column >= next && column < MOST_COLUMNS, "a cell is out of place");
    return column;
  }

  private static int integer(String text, int ifEmpty) throws FormatException {
    try {
      return text.isEmpty() ? ifEmpty : Integer.parseInt(text.trim());
    } catch (NumberFormatException e) {
      throw new FormatException(e);
    }
  }
}
