package io.hierstack.cli;

import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Aligned columns for a terminal: the first to the left, the others to the right. */
final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  TextTable(String... header) {
    this(List.of(header));
  }

  TextTable(List<String> header) {
    row(header);
  }

  /** A number with a fixed count of decimals, spelled as R does when it is not finite. */
  static String number(double value, int decimals) {
    if (Double.isFinite(value)) {
      String text = Text.format("%." + decimals + "f", value);
      return text.matches("-[0.]*") ? text.substring(1) : text;
    }
    return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
  }

  /** Prose to stand under a table: indented alike, and wrapped. */
  static String paragraph(String text) {
    return text.replaceAll("\\p{Cc}", " ")
        .replaceAll("(.{1,96})(?: +|$)", "  $1\n")
        .stripTrailing();
  }

  void row(String... cells) {
    row(List.of(cells));
  }

  void row(List<String> cells) {
    // Users' names must not move the cursor or break the line.
    rows.add(cells.stream().map(cell -> cell.replaceAll("\\p{Cc}", " ")).toList());
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int c = 0; c < row.size(); c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    return rows.stream()
        .map(row -> aligned(row, widths))
        .collect(Collectors.joining(System.lineSeparator()));
  }

  private static String aligned(List<String> row, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int c = 0; c < row.size(); c++) {
      String padding = " ".repeat(widths[c] - row.get(c).length());
      line.append("  ").append(c == 0 ? row.get(c) + padding : padding + row.get(c));
    }
    return line.toString().stripTrailing();
  }
}
