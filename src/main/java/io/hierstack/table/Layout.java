package io.hierstack.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file's first lines.
 *
 * @param titles the lines above the header, but for comments
 * @param rows the lines below the header, but for comments
 * @param hasRowNames whether rows start with a cell that the header lacks, as from write.table
 */
record Layout(
    Dialect dialect, List<Line> titles, Line header, List<Line> rows, boolean hasRowNames) {
  /** In order of preference: a rarer character is less likely to split lines evenly by chance. */
  private static final String DELIMITERS = "\t;,|";

  /** The reading that fits most lines, or null if the file holds nothing. */
  static @Nullable Layout detect(Head head, ReadOptions options) throws IOException {
    Character declared = options.delimiter != null ? options.delimiter : sepLine(head.text());
    Layout best = null;
    String candidates = declared != null ? declared.toString() : DELIMITERS + " ";
    for (int i = 0; i < candidates.length(); i++) {
      char delimiter = candidates.charAt(i);
      if (declared == null && head.text().indexOf(delimiter) < 0) {
        continue;
      }
      for (Dialect dialect : dialects(head.text(), delimiter)) {
        Layout layout = of(head, dialect, options);
        if (layout != null
            && (declared != null || layout.isPlausible(head))
            && (best == null || layout.score() > best.score())) {
          best = layout;
        }
      }
    }
    return best != null || declared != null ? best : singleColumn(head, options);
  }

  /** Whether the line has a cell for every named column, and nothing beyond the header. */
  boolean fits(Line line) {
    int rowNames = hasRowNames ? 1 : 0;
    return line.size() >= header.width() + rowNames && line.width() <= header.size() + rowNames;
  }

  private static @Nullable Layout singleColumn(Head head, ReadOptions options) throws IOException {
    Layout byComma = of(head, new Dialect(',', false, false), options);
    return byComma != null && byComma.splitsDecimalCommas(head)
        ? of(head, new Dialect(';', false, false), options)
        : byComma;
  }

  private static @Nullable Layout of(Head head, Dialect dialect, ReadOptions options)
      throws IOException {
    List<Line> all = head.split(dialect);
    List<Line> lines = new ArrayList<>();
    for (Line line : all) {
      boolean isSepLine = line.offset() == 0 && sepLine(head.text()) != null;
      boolean isDeclaredHeader = options.headerRow != null && lines.isEmpty();
      if (isDeclaredHeader || !(isSepLine || head.isComment(line))) {
        lines.add(line);
      }
    }
    if (lines.isEmpty()) {
      return null;
    }
    int at = options.headerRow != null ? 0 : HeaderFinder.find(lines);
    Line header = lines.get(at);
    int above = -1;
    while (all.get(above + 1).number() < header.number()) {
      above++;
    }
    if (above >= 0 && head.isComment(all.get(above)) && !header.isAllNames()) {
      Line names = withoutCommentMark(all.get(above), dialect);
      if (names.size() == header.size() && names.isAllNames()) {
        return new Layout(dialect, List.of(), names, lines.subList(at, lines.size()), false);
      }
    }
    List<Line> rows = lines.subList(at + 1, lines.size());
    return new Layout(dialect, lines.subList(0, at), header, rows, hasRowNames(header, rows));
  }

  /** NumPy writes the header as a comment. */
  private static Line withoutCommentMark(Line line, Dialect dialect) {
    List<String> names = new ArrayList<>(line.cells());
    if (names.get(0).startsWith("# ")) {
      names.set(0, names.get(0).substring(2));
    } else if (names.get(0).equals("#") && dialect.delimiter() == ' ') {
      names.remove(0);
    }
    return new Line(names, line.number(), line.offset());
  }

  private static boolean hasRowNames(Line header, List<Line> rows) {
    Set<String> names = new HashSet<>();
    int longer = 0;
    boolean lastIsUsed = false;
    for (Line row : rows) {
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

  private boolean isPlausible(Head head) {
    if (dialect.delimiter() != ' ') {
      return header.size() > 1 || (hasRowNames && !splitsDecimalCommas(head));
    }
    // Spaces are common inside cells, so they need more evidence.
    if (head.startsWithQuote(header) && !headerHasAnyOf("\"")) {
      return header.size() > 1 || hasRowNames;
    }
    return header.size() > 1
        && !headerHasAnyOf(DELIMITERS)
        && 2 * fittingRows() > rows.size()
        && !rows.get(0).isAllNames()
        && !mayBeTwoWords(rows.get(0));
  }

  /** Whether a row split at its space may be one cell, such as "under 30" or a date and a time. */
  private static boolean mayBeTwoWords(Line row) {
    return row.size() == 2
        && !NumberText.isNumber(row.cell(0))
        && !(row.cell(1).contains(".") && NumberText.isNumber(row.cell(1)));
  }

  /** Whether this is really one column of numbers such as 1,5. */
  private boolean splitsDecimalCommas(Head head) {
    if (dialect.delimiter() != ',' || header.size() > 1) {
      return false;
    }
    boolean splits = false;
    for (Line row : rows) {
      if (row.size() > 1
          && (head.startsWithQuote(row) || !NumberText.isNumber(String.join(",", row.cells())))) {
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
    for (Line row : rows) {
      count += fits(row) ? 1 : 0;
    }
    return count;
  }

  private boolean headerHasAnyOf(String characters) {
    String names = String.join("", header.cells());
    for (int i = 0; i < characters.length(); i++) {
      if (names.indexOf(characters.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }
}
