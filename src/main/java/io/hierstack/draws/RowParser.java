package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.text.Dialect;
import io.hierstack.text.Line;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Parses the wanted cells of a line and only counts the others. Thread-safe. */
final class RowParser {
  private static final Set<String> NOT_A_NUMBER =
      Set.of("nan", "-nan", "+nan", "-nan(ind)", "na", "");
  private static final int LONGEST_QUOTE = 40;

  private final DrawFile file;
  private final Dialect dialect;
  private final ColumnRoles roles;
  private final List<String> names;

  /** For each column, its place among the wanted values, or ABSENT. */
  private final int[] places;

  RowParser(DrawFile file, Dialect dialect, ColumnRoles roles) {
    this.file = file;
    this.dialect = dialect;
    this.roles = roles;
    this.names = roles.names;
    this.places = new int[names.size()];
    Arrays.fill(places, ColumnRoles.ABSENT);
    IntStream.range(0, roles.wanted.length).forEach(place -> places[roles.wanted[place]] = place);
  }

  DrawRow parse(Line line) {
    String text = line.text();
    double[] values = new double[roles.wanted.length];
    String chain = "";
    double iteration = Double.NaN;
    double stepSize = Double.NaN;
    boolean warmup = false;
    int next = 0;
    for (int column = 0; column < places.length; column++) {
      int from = dialect.start(text, next);
      if (from > text.length()) {
        throw wrongWidth(line);
      }
      int to = dialect.end(text, from);
      int place = places[column];
      if (place != ColumnRoles.ABSENT) {
        double plain = Numbers.parsePlain(text, from, to, '.');
        values[place] = Double.isNaN(plain) ? unusual(line, column, from, to) : plain;
      } else if (column == roles.chain) {
        chain = Dialect.text(text, from, to);
      } else if (column == roles.iteration) {
        iteration = DrawHeader.number(Dialect.text(text, from, to));
      } else if (column == roles.stepSize) {
        stepSize = DrawHeader.number(Dialect.text(text, from, to));
      } else if (column == roles.warmup) {
        warmup = ColumnRoles.marksWarmup(Dialect.text(text, from, to));
      }
      next = to + 1;
    }
    if (next < text.length() && !dialect.split(text.substring(next)).isEmpty()) {
      throw wrongWidth(line);
    }
    long fingerprint = fingerprint(values);
    return new DrawRow(
        line.number(), file.store.add(values), fingerprint, chain, iteration, stepSize, warmup);
  }

  static boolean isMissing(String cell) {
    return NOT_A_NUMBER.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Quotes, a decimal comma, infinity, a missing value, or an error. */
  private double unusual(Line line, int column, int from, int to) {
    String cell = Dialect.text(line.text(), from, to);
    double value = DrawHeader.number(cell);
    if (!Double.isNaN(value) || isMissing(cell)) {
      if (cell.length() - cell.indexOf(',') == 4 && cell.indexOf(',') >= 0 && hasPoint(line)) {
        throw error(
            line,
            column,
            "'"
                + cell
                + "' has a comma, but its row has decimal points. Save the file without thousands separators.");
      }
      return value;
    }
    if (Heading.parse(cell).name().equals(names.get(column))) {
      throw error(line, column, "the header appears again. Give each chain as a file of its own.");
    }
    if (dialect.split(line.text()).size() != names.size()) {
      throw wrongWidth(line);
    }
    String shown = cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "..." : cell;
    throw error(
        line,
        column,
        "'"
            + shown.replaceAll("\\p{Cc}", "?")
            + "' is not a number. Export the draws again, unformatted.");
  }

  private static boolean hasPoint(Line line) {
    return line.text().indexOf('.') >= 0;
  }

  private InputException wrongWidth(Line line) {
    int cells = dialect.split(line.text()).size();
    return InputException.of(
        "%s, line %d has %s, but the file has %s. %s",
        file.name,
        line.number(),
        Text.count(cells, "value"),
        Text.count(names.size(), "column"),
        cells < names.size()
            ? "If the file is truncated, write it again; if the line is a note, delete it."
            : "Check for a stray delimiter, or decimal commas in a comma-separated file.");
  }

  private InputException error(Line line, int column, String problemAndRemedy) {
    return InputException.of(
        "%s, line %d, column '%s': %s",
        file.name, line.number(), names.get(column), problemAndRemedy);
  }

  private static long fingerprint(double[] values) {
    long hash = 0;
    for (int place = 0; place < values.length; place++) {
      hash += DrawRow.hash(place, values[place]);
    }
    return hash;
  }
}
