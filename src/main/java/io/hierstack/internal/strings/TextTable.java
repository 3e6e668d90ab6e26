package io.hierstack.internal.strings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Rows of text under a header, for a page or a terminal. A row may lack its last cells. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... header) {
    this(List.of(header));
  }

  public TextTable(List<String> header) {
    row(header);
  }

  /** Prose to stand under a table in a terminal: indented alike, and wrapped. */
  public static String paragraph(String text) {
    return printable(text).replaceAll("(.{1,96})(?: +|$)", "  $1\n").stripTrailing();
  }

  /** Starts a row. */
  public TextTable row(String... cells) {
    return row(List.of(cells));
  }

  public TextTable row(List<String> cells) {
    rows.add(new ArrayList<>());
    return add(cells);
  }

  /** Adds cells to the last row. */
  public TextTable add(List<String> cells) {
    rows.get(rows.size() - 1).addAll(cells);
    return this;
  }

  /** Adds numbers to the last row. */
  public TextTable add(int decimals, double... values) {
    return add(Arrays.stream(values).mapToObj(value -> Text.fixed(value, decimals)).toList());
  }

  /** The header, and then the rows. */
  public List<List<String>> lines() {
    return rows;
  }

  /** Aligned columns: the first to the left, the others to the right. */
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
    return printable(line.toString()).stripTrailing();
  }

  /** Users' names must not move the cursor or break the line. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
