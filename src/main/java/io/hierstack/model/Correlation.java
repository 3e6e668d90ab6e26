package io.hierstack.model;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A correlation matrix between named levels: symmetric, positive definite and immutable. */
public final class Correlation {
  private static final int MOST_LEVELS = 5000;
  private static final double ROUNDING = 1e-6;
  private static final double SMALLEST_PIVOT = 1e-12;

  private final String source;
  private final List<String> levels;
  private final Map<String, Integer> positions = new HashMap<>();
  private final double[][] matrix;

  private Correlation(String source, List<String> names, double[][] covariance) {
    this.source = source;
    this.levels = canonical(names);
    int size = levels.size();
    if (size > MOST_LEVELS) {
      throw error("%,d levels are too many; the limit is %,d.", size, MOST_LEVELS);
    }
    if (covariance.length != size || Arrays.stream(covariance).anyMatch(r -> r.length != size)) {
      throw error("the matrix must have a row and a column for each of its %d levels.", size);
    }
    for (int i = 0; i < size; i++) {
      if (positions.put(levels.get(i), i) != null) {
        throw error("the level '%s' is listed twice. Remove one.", levels.get(i));
      }
      if (!(covariance[i][i] > 0 && Double.isFinite(covariance[i][i]))) {
        throw error("the diagonal must be positive, but is not at '%s'.", levels.get(i));
      }
    }
    this.matrix = normalised(covariance);
    requirePositiveDefinite();
  }

  /** From a correlation or covariance matrix whose rows and columns follow {@code levels}. */
  public static Correlation of(List<String> levels, double[][] matrix) {
    return new Correlation("in-memory matrix", levels, matrix);
  }

  /**
   * From a CSV file of a correlation or covariance matrix. Its header names the levels. A column of
   * row names is optional; with one, the rows may come in any order.
   */
  public static Correlation read(Path file) {
    Table table = Table.read(file);
    List<String> header = table.columnNames();
    int size = table.rowCount();
    if (header.size() != size && header.size() != size + 1) {
      throw InputException.of(
          "%s has %s and %s, so it is not a square matrix. Give a header of levels, then one"
              + " row for each.",
          file, Text.count(size, "row"), Text.count(header.size(), "column"));
    }
    List<String> columns = new ArrayList<>(header);
    int[] rows = IntStream.range(0, size).toArray();
    if (header.size() > size) {
      String rowNames =
          header.stream()
              .filter(name -> table.column(name).kind() == Column.Kind.TEXT)
              .findFirst()
              .orElse(header.get(0));
      columns.remove(rowNames);
      rows = rowOfEachLevel(table, rowNames, canonical(columns));
    }
    double[][] matrix = new double[size][size];
    for (int j = 0; j < size; j++) {
      double[] values = table.column(columns.get(j)).numbers();
      for (int i = 0; i < size; i++) {
        matrix[i][j] = values[rows[i]];
      }
    }
    return new Correlation(file.toString(), columns, matrix);
  }

  /** The file's name, for messages. */
  public String source() {
    return source;
  }

  /** The levels that name the matrix's rows and columns. */
  public List<String> levels() {
    return levels;
  }

  /** Whether the matrix has a row for this level. */
  public boolean has(String level) {
    return positions.containsKey(level);
  }

  /** The correlation of two levels. */
  public double between(String first, String second) {
    return matrix[position(first)][position(second)];
  }

  private int position(String level) {
    Integer position = positions.get(level);
    if (position == null) {
      throw error("there is no level '%s'. %s", level, Text.suggest(level, levels));
    }
    return position;
  }

  private static int[] rowOfEachLevel(Table table, String rowNames, List<String> levels) {
    List<String> names = canonical(List.of(table.column(rowNames).texts()));
    if (names.containsAll(levels)) {
      return levels.stream().mapToInt(names::indexOf).toArray();
    }
    if (!countsRows(names)) {
      String missing = levels.stream().filter(l -> !names.contains(l)).findFirst().orElseThrow();
      throw InputException.of(
          "%s has a column '%s' but no row of that name. Name rows and columns alike. %s",
          table.source(), missing, Text.suggest(missing, names));
    }
    return IntStream.range(0, levels.size()).toArray();
  }

  /** R numbers unnamed rows from 1, and pandas from 0. */
  private static boolean countsRows(List<String> names) {
    int first = names.get(0).equals("0") ? 0 : 1;
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).equals(Integer.toString(first + i))) {
        return false;
      }
    }
    return true;
  }

  /** Spells names as a table spells levels, so that 1.0 here is 1 there. */
  private static List<String> canonical(List<String> names) {
    return names.stream().map(Levels::canonical).toList();
  }

  private double[][] normalised(double[][] covariance) {
    double[][] result = new double[covariance.length][covariance.length];
    for (int i = 0; i < result.length; i++) {
      for (int j = 0; j <= i; j++) {
        double scale = Math.sqrt(covariance[i][i]) * Math.sqrt(covariance[j][j]);
        if (!(Math.abs(covariance[i][j] - covariance[j][i]) <= ROUNDING * scale)) {
          throw error(
              "the matrix is not symmetric: row '%s', column '%s' is %s, but its mirror is %s.",
              levels.get(i), levels.get(j), covariance[i][j], covariance[j][i]);
        }
        result[i][j] = i == j ? 1 : (covariance[i][j] + covariance[j][i]) / (2 * scale);
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  private void requirePositiveDefinite() {
    double[][] copy = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    int failing = Cholesky.factorInPlace(copy, SMALLEST_PIVOT);
    if (failing >= 0) {
      throw error(
          "the matrix is not positive definite: the correlations of '%s' contradict or repeat"
              + " those of the levels before it. Shrink the off-diagonal entries, say by 0.99.",
          levels.get(failing));
    }
  }

  private InputException error(String template, Object... values) {
    return new InputException(source + ": " + Text.format(template, values));
  }
}
