package io.hierstack.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file's first lines.
 *
 * @param titles the lines above the header, but for comments
 * @param rows the lines below the header, but for comments
 * @param hasRowNames whether rows start with a cell that the header lacks, as from write.table
 */
public record Layout(
    Dialect dialect, List<Row> titles, Row header, List<Row> rows, boolean hasRowNames) {
  /** In order of preference: a rarer character is less likely to split lines evenly by chance. */
  private static final String DELIMITERS = "\t;,|";

  /**
   * The reading that fits most lines, or null if they hold nothing.
   *
   * @param delimiter null to detect it
   * @param headerIsFirst whether the header is known to be the first line
   */
  public static @Nullable Layout detect(
      List<Line> head, @Nullable Character delimiter, boolean headerIsFirst) throws IOException {
    String text = head.stream().map(Line::text).collect(Collectors.joining("\n"));
    Character bySepLine = sepLine(text);
    Character declared = delimiter != null ? delimiter : bySepLine;
    List<Line> lines = bySepLine == null || headerIsFirst ? head : head.subList(1, head.size());
    Layout best = null;
    String candidates = declared != null ? declared.toString() : DELIMITERS + " ";
    for (int i = 0; i < candidates.length(); i++) {
      if (declared == null && text.indexOf(candidates.charAt(i)) < 0) {
        continue;
      }
      for (Dialect dialect : dialects(text, candidates.charAt(i))) {
        Layout layout = of(lines, dialect, headerIsFirst);
        if (layout != null
            && (declared != null || layout.isPlausible())
            && (best == null || layout.score() > best.score())) {
          best = layout;
        }
      }
    }
    return best != null || declared != null ? best : singleColumn(lines, headerIsFirst);
  }

  /** Of rows that came split, as a sheet's do. There is at least one. */
  public static Layout ofCells(List<Row> rows, boolean headerIsFirst) {
    int at = headerIsFirst ? 0 : HeaderFinder.find(rows);
    return new Layout(
        Dialect.CSV, rows.subList(0, at), rows.get(at), rows.subList(at + 1, rows.size()), false);
  }

  /** For a reader that finds its own header, since there may be none. */
  public static Dialect dialectOf(List<Line> head) throws IOException {
    Layout layout = detect(head, null, false);
    return layout == null ? Dialect.CSV : layout.dialect;
  }

  /** Whether the line has a cell for every named column, and nothing beyond the header. */
  public boolean fits(Row line) {
    int rowNames = hasRowNames ? 1 : 0;
    return line.size() >= header.width() + rowNames && line.width() <= header.size() + rowNames;
  }

  private static @Nullable Layout singleColumn(List<Line> head, boolean headerIsFirst)
      throws IOException {
    Layout byComma = of(head, Dialect.CSV, headerIsFirst);
    return byComma != null && byComma.splitsDecimalCommas()
        ? of(head, new Dialect(';', false, false), headerIsFirst)
        : byComma;
  }

  private static @Nullable Layout of(List<Line> head, Dialect dialect, boolean headerIsFirst)
      throws IOException {
    List<Row> all = RowReader.all(head, dialect);
    List<Row> lines = new ArrayList<>();
    for (Row line : all) {
      if (!line.isComment() || (headerIsFirst && lines.isEmpty())) {
        lines.add(line);
      }
    }
    if (lines.isEmpty()) {
      return null;
    }
    int at = headerIsFirst ? 0 : HeaderFinder.find(lines);
    Row header = lines.get(at);
    int above = -1;
    while (all.get(above + 1).number() < header.number()) {
      above++;
    }
    if (above >= 0 && all.get(above).isComment() && !header.isAllNames()) {
      Row names = withoutCommentMark(all.get(above), dialect);
      if (names.size() == header.size() && names.isAllNames()) {
        return new Layout(dialect, List.of(), names, lines.subList(at, lines.size()), false);
      }
    }
    List<Row> rows = lines.subList(at + 1, lines.size());
    return new Layout(dialect, lines.subList(0, at), header, rows, hasRowNames(header, rows));
  }

  /** NumPy writes the header as a comment. */
  private static Row withoutCommentMark(Row line, Dialect dialect) {
    List<String> names = new ArrayList<>(line.cells());
    if (names.get(0).startsWith("# ")) {
      names.set(0, names.get(0).substring(2));
    } else if (names.get(0).equals("#") && dialect.delimiter() == ' ') {
      names.remove(0);
    }
    return new Row(names, line.number(), false);
  }

  private static boolean hasRowNames(Row header, List<Row> rows) {
    Set<String> names = new HashSet<>();
    int longer = 0;
    boolean lastIsUsed = false;
    for (Row row : rows) {
      if (!names.add(row.cell(0))) {
        return false;
      }
      longer += row.size() == header.size() + 1 ? 1 : 0;
      lastIsUsed |= row.width() == header.size() + 1;
    }
    return lastIsUsed && 2 * longer > rows.size();
  }

  private static List<Dialect> dialects(String text, char delimiter) {
    if (delimiter == ' ') {
      boolean escapes = text.contains("\\\"");
      return List.of(new Dialect(' ', true, escapes), new Dialect(' ', false, escapes));
    }
    boolean escapes = false;
    for (int at = text.indexOf("\\\""); at >= 0; at = text.indexOf("\\\"", at + 1)) {
      // In plain CSV, a quote after a backslash either ends its cell or is doubled.
      escapes |= at + 2 < text.length() && (delimiter + "\"\r\n").indexOf(text.charAt(at + 2)) < 0;
    }
    return List.of(new Dialect(delimiter, false, escapes && delimiter != '\\'));
  }

  /** The delimiter that a first line such as sep=; declares to Excel. */
  private static @Nullable Character sepLine(String text) {
    int start = text.startsWith("\"") ? 1 : 0;
    int at = start + "sep=".length();
    boolean declares =
        text.regionMatches(true, start, "sep=", 0, at - start)
            && at < text.length()
            && (DELIMITERS + " :^~").indexOf(text.charAt(at)) >= 0;
    return declares ? text.charAt(at) : null;
  }

  private boolean isPlausible() {
    if (dialect.delimiter() != ' ') {
      return header.size() > 1 || (hasRowNames && !splitsDecimalCommas());
    }
    // Spaces are common inside cells, so they need more evidence.
    if (header.startsWithQuote() && !headerHasAnyOf("\"")) {
      return header.size() > 1 || hasRowNames;
    }
    return header.size() > 1
        && !headerHasAnyOf(DELIMITERS)
        && 2 * fittingRows() > rows.size()
        && !rows.get(0).isAllNames()
        && !mayBeTwoWords(rows.get(0));
  }

  /** Whether a row split at its space may be one cell, such as "under 30" or a date and a time. */
  private static boolean mayBeTwoWords(Row row) {
    return row.size() == 2
        && !NumberText.isNumber(row.cell(0))
        && !(row.cell(1).contains(".") && NumberText.isNumber(row.cell(1)));
  }

  /** Whether this is really one column of numbers such as 1,5. */
  private boolean splitsDecimalCommas() {
    if (dialect.delimiter() != ',' || header.size() > 1) {
      return false;
    }
    boolean splits = false;
    for (Row row : rows) {
      if (row.size() > 1
          && (row.startsWithQuote() || !NumberText.isNumber(String.join(",", row.cells())))) {
        return false;
      }
      splits |= row.size() > 1;
    }
    return splits;
  }

  /** The fractions break ties against the odder reading. */
  private double score() {
    return fittingRows() - (hasRowNames ? 0.25 : 0) - (headerHasAnyOf("\"") ? 0.5 : 0);
  }

  private int fittingRows() {
    int count = 0;
    for (Row row : rows) {
      count += fits(row) ? 1 : 0;
    }
    return count;
  }

  private boolean headerHasAnyOf(String characters) {
    String names = String.join("", header.cells()).replaceAll("\\[[\\d,]*+]", "");
    for (int i = 0; i < characters.length(); i++) {
      if (names.indexOf(characters.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }
}
