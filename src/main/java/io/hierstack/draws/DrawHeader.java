package io.hierstack.draws;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.text.Dialect;
import io.hierstack.text.Layout;
import io.hierstack.text.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a file's rows are laid out.
 *
 * @param names one for each cell of a row
 * @param linesUsed how many of the file's first lines are titles or the header, and so not draws
 */
record DrawHeader(Dialect dialect, List<String> names, int linesUsed) {
  /** How many lines, comments aside, to look at. */
  static final int LINES_NEEDED = 8;

  /** Titles may stand above the names, and a file that is not from Stan may have no names. */
  static DrawHeader find(List<Line> opening, boolean fromStan) throws IOException {
    Dialect dialect = Layout.dialectOf(opening);
    List<List<String>> lines = opening.stream().map(line -> dialect.split(line.text())).toList();
    int first = firstNumericLine(lines);
    if (first < lines.size() && isNumberedHeader(lines, first)) {
      return named(dialect, opening, first);
    }
    if (first > 0 || fromStan) {
      return named(dialect, opening, likeliestNames(lines.subList(0, first)));
    }
    List<String> names =
        IntStream.rangeClosed(1, lines.get(0).size()).mapToObj(i -> "V" + i).toList();
    return new DrawHeader(dialect, names, 0);
  }

  /** A cell's value with either decimal mark, or NaN. */
  static double number(String cell) {
    return Numbers.parse(cell, cell.indexOf(',') < 0 ? '.' : ',');
  }

  /** The first of the fullest lines; at equal width, Stan's style of names wins. */
  private static int likeliestNames(List<List<String>> lines) {
    double[] scores = new double[Math.max(1, lines.size())];
    for (int i = 0; i < lines.size(); i++) {
      List<String> cells = lines.get(i);
      // In a long table the rows have such names too, but beside numbers.
      boolean indexed =
          cells.stream().noneMatch(DrawHeader::isNumber)
              && cells.stream().anyMatch(c -> ColumnNames.isIndexed(Heading.parse(c).name()));
      scores[i] = cells.stream().filter(cell -> !cell.isEmpty()).count() + (indexed ? 0.5 : 0);
    }
    return Stats.argMax(scores);
  }

  private static DrawHeader named(Dialect dialect, List<Line> lines, int index) {
    List<String> names = new ArrayList<>(dialect.split(lines.get(index).text()));
    if (index + 1 < lines.size()
        && startsWithRowName(lines.get(index + 1).text(), dialect, names)) {
      names.add(0, "");
    }
    return new DrawHeader(dialect, List.copyOf(names), index + 1);
  }

  /** R's write.table gives the row names no heading, not even an empty one. */
  private static boolean startsWithRowName(String row, Dialect dialect, List<String> names) {
    List<String> cells = dialect.split(row);
    return cells.size() == names.size() + 1
        && (cells.get(0).equals("1")
            || (row.startsWith("\"") && row.endsWith(cells.get(names.size()))));
  }

  /**
   * The first line that is mostly numbers, or partly and like the next; the count of lines if none
   * is.
   */
  private static int firstNumericLine(List<List<String>> lines) {
    for (int i = 0; i < lines.size(); i++) {
      List<String> cells = lines.get(i);
      long numbers = cells.stream().filter(DrawHeader::isNumber).count();
      boolean last = i + 1 == lines.size();
      if (numbers > 0 && (2 * numbers > cells.size() || last || isAlike(cells, lines.get(i + 1)))) {
        return i;
      }
    }
    return lines.size();
  }

  private static boolean isAlike(List<String> a, List<String> b) {
    return a.size() == b.size()
        && IntStream.range(0, a.size()).allMatch(i -> isNumber(a.get(i)) == isNumber(b.get(i)));
  }

  /** pandas heads unnamed columns 0, 1, 2; others head them with the observations' numbers. */
  private static boolean isNumberedHeader(List<List<String>> lines, int index) {
    List<String> cells = lines.get(index);
    List<String> labels = cells.stream().dropWhile(cell -> !isNumber(cell)).toList();
    if (index + 1 == lines.size() || !labels.stream().allMatch(DrawHeader::isCount)) {
      return false;
    }
    boolean consecutive =
        labels.size() > 2
            && IntStream.range(0, labels.size())
                .allMatch(i -> Long.parseLong(labels.get(i)) - i == Long.parseLong(labels.get(0)));
    boolean distinct = labels.stream().distinct().count() == labels.size();
    boolean fractionsFollow =
        lines.get(index + 1).stream().anyMatch(cell -> isNumber(cell) && !isCount(cell));
    boolean namesAbove = index > 0 && lines.get(index - 1).size() >= labels.size();
    return !namesAbove && distinct && (consecutive || fractionsFollow);
  }

  private static boolean isNumber(String cell) {
    return !Double.isNaN(number(cell)) || cell.equalsIgnoreCase("nan");
  }

  private static boolean isCount(String cell) {
    return !cell.isEmpty()
        && cell.length() < 18
        && cell.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
