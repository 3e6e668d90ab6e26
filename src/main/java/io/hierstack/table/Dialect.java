package io.hierstack.table;

import io.hierstack.internal.Numbers;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;

/**
 * How lines split into cells.
 *
 * @param aligned whether a run of delimiters is one, as in columns padded with spaces
 * @param backslashQuotes whether a quote inside a cell is escaped as R's write.table does
 */
record Dialect(char delimiter, boolean aligned, boolean backslashQuotes) {
  /** Stands for NA without quotes. No cell can equal it, because cells are trimmed. */
  static final String BARE_NA = " NA";

  CSVFormat.Builder format() {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setEscape(backslashQuotes ? Character.valueOf('\\') : null)
        .setIgnoreSurroundingSpaces(true)
        // Together these make the parser give null for NA, and text for "NA".
        .setNullString("NA")
        .setQuoteMode(QuoteMode.ALL_NON_NULL);
  }

  Line line(CSVRecord record, int number) {
    List<String> cells = new ArrayList<>(record.size());
    for (String value : record.values()) {
      String cell = value == null ? BARE_NA : FormulaGuard.restore(Numbers.trim(value));
      if (!aligned || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    return new Line(cells, number, record.getCharacterPosition());
  }

  String delimiterName() {
    return switch (delimiter) {
      case '\t' -> "tabs";
      case ' ' -> "spaces";
      default -> "'" + delimiter + "'";
    };
  }
}
