package io.hierstack.table;

import io.hierstack.text.NumberText;
import io.hierstack.text.Row;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Recognises the totals under a spreadsheet, which would pass for one enormous observation. */
final class TotalsRow {
  private static final Set<String> SUMS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt", "ergebnis", "totale");
  private static final Set<String> MEANS = Set.of("mean", "average", "mittelwert");

  /** A total may have been rounded for display. */
  private static final double TOLERANCE = 0.005;

  private TotalsRow() {}

  /** Whether the line has such a label, and a number that bears it out. */
  static boolean matches(Row line, List<CellStore.Builder> above, char decimalMark) {
    int first = 0;
    while (line.cell(first).isEmpty()) {
      first++;
    }
    String label = line.cell(first).toLowerCase(Locale.ROOT).replace(":", "");
    if (!SUMS.contains(label) && !MEANS.contains(label)) {
      return false;
    }
    if (above.get(first).holds(line.cell(first))) {
      return false;
    }
    for (int column = first + 1; column < above.size(); column++) {
      double[] numbers = above.get(column).numbers();
      double sum = 0;
      for (double number : numbers) {
        sum += number;
      }
      double expected = SUMS.contains(label) ? sum : sum / numbers.length;
      double found = NumberText.value(line.cell(column), decimalMark);
      if (numbers.length > 1 && Math.abs(found - expected) < TOLERANCE * Math.abs(expected)) {
        return true;
      }
    }
    return false;
  }
}
