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

/** Parses the wanted cells of a line and only counts the others. Thread-safe. */
final class RowParser {
  // A cell's role is its place among the wanted values, or one of these.
  private static final int IGNORED = -1;
  private static final int CHAIN = -2;
  private static final int ITERATION = -3;
  private static final int STEP_SIZE = -4;
  private static final int WARMUP = -5;

  private static final Set<String> NOT_A_NUMBER =
      Set.of("nan", "-nan", "+nan", "-nan(ind)", "na", "");
  private static final int LONGEST_QUOTE = 40;

  private final String file;
  private final Dialect dialect;
  private final List<String> names;
  private final int[] roles;
  private final int wantedCount;
  private final RowStore store;

  RowParser(String file, Dialect dialect, ColumnRoles columns, RowStore store) {
    this.file = file;
    this.dialect = dialect;
    this.names = columns.names();
    this.store = store;
    this.roles = new int[names.size()];
    Arrays.fill(roles, IGNORED);
    assign(columns.chain(), CHAIN);
    assign(columns.iteration(), ITERATION);
    assign(columns.stepSize(), STEP_SIZE);
    assign(columns.warmup(), WARMUP);
    int[] wanted = columns.wanted();
    for (int place = 0; place < wanted.length; place++) {
      roles[wanted[place]] = place;
    }
    this.wantedCount = wanted.length;
  }

  DrawRow parse(Line line) {
    String text = line.text();
    double[] values = new double[wantedCount];
    String chain = "";
    double iteration = Double.NaN;
    double stepSize = Double.NaN;
    boolean warmup = false;
    int next = 0;
    for (int column = 0; column < roles.length; column++) {
      int from = dialect.start(text, next);
      if (from > text.length()) {
        throw wrongWidth(line);
      }
      int to = dialect.end(text, from);
      int role = roles[column];
      if (role >= 0) {
        double plain = Numbers.parsePlain(text, from, to, '.');
        values[role] = Double.isNaN(plain) ? unusual(line, column, from, to) : plain;
      } else if (role == CHAIN) {
        chain = Dialect.text(text, from, to);
      } else if (role == ITERATION) {
        iteration = Header.number(Dialect.text(text, from, to));
      } else if (role == STEP_SIZE) {
        stepSize = Header.number(Dialect.text(text, from, to));
      } else if (role == WARMUP) {
        warmup = ColumnRoles.marksWarmup(Dialect.text(text, from, to));
      }
      next = to + 1;
    }
    if (next < text.length() && !dialect.split(text.substring(next)).isEmpty()) {
      throw wrongWidth(line);
    }
    long fingerprint = fingerprint(values);
    return new DrawRow(
        line.number(), store.add(values), fingerprint, chain, iteration, stepSize, warmup);
  }

  static boolean isMissing(String cell) {
    return NOT_A_NUMBER.contains(cell.toLowerCase(Locale.ROOT));
  }

  private void assign(int column, int role) {
    if (column != ColumnRoles.ABSENT) {
      roles[column] = role;
    }
  }

  /** Quotes, a decimal comma, infinity, a missing value, or an error. */
  private double unusual(Line line, int column, int from, int to) {
    String cell = Dialect.text(line.text(), from, to);
    double value = Header.number(cell);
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
        file,
        line.number(),
        Text.count(cells, "value"),
        Text.count(names.size(), "column"),
        cells < names.size()
            ? "If the file is truncated, write it again; if the line is a note, delete it."
            : "Check for a stray delimiter, or decimal commas in a comma-separated file.");
  }

  private InputException error(Line line, int column, String problemAndRemedy) {
    return InputException.of(
        "%s, line %d, column '%s': %s", file, line.number(), names.get(column), problemAndRemedy);
  }

  private static long fingerprint(double[] values) {
    long hash = 0;
    for (int place = 0; place < values.length; place++) {
      hash += DrawRow.hash(place, values[place]);
    }
    return hash;
  }
}
