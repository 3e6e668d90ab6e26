package io.hierstack.encoding;

import io.hierstack.common.InputException;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Rows grouped by equal keys, with groups numbered in order of first appearance.
 *
 * @param groupOfRow each row's group
 * @param firstRows each group's first row
 */
public record Grouping(int[] groupOfRow, int[] firstRows) {
  private static final int EMPTY = -1;

  /** Codes with more digits differ as text, but may not as numbers. */
  private static final double LONGEST_CODE = 1e15;

  /** Groups by columns of keys. A table of ints holds millions of rows where a map would not. */
  public static Grouping of(List<double[]> columns, int rows) {
    double[][] keys = columns.toArray(double[][]::new);
    int[] slots = new int[4 * Integer.highestOneBit(Math.max(rows, 1))];
    Arrays.fill(slots, EMPTY);
    int[] groupOfRow = new int[rows];
    int[] firstRows = new int[rows];
    int groups = 0;
    for (int row = 0; row < rows; row++) {
      int slot = hash(keys, row) & (slots.length - 1);
      while (slots[slot] != EMPTY && !sameKeys(keys, row, firstRows[slots[slot]])) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == EMPTY) {
        firstRows[groups] = row;
        slots[slot] = groups++;
      }
      groupOfRow[row] = slots[slot];
    }
    return new Grouping(groupOfRow, Arrays.copyOf(firstRows, groups));
  }

  /** Groups rows that agree in all of these columns. With no column, each row is alone. */
  public static Grouping of(Table table, List<String> columns) {
    int[] rows = IntStream.range(0, table.rowCount()).toArray();
    return columns.isEmpty()
        ? new Grouping(rows, rows)
        : of(columns.stream().map(name -> keys(table.column(name))).toList(), rows.length);
  }

  /** Numbers the distinct values from zero. All missing cells count as one value. */
  public static double[] keys(Column column) {
    // Numbers are far quicker to compare than to write out.
    if (column.kind() == Column.Kind.NUMBER && !column.hasMissing()) {
      try {
        double[] x = column.logDensities();
        if (Arrays.stream(x).allMatch(value -> Math.abs(value) < LONGEST_CODE)) {
          return Arrays.stream(of(List.of(x), x.length).groupOfRow).asDoubleStream().toArray();
        }
      } catch (InputException notFinite) {
        return keysOfTexts(column);
      }
    }
    return keysOfTexts(column);
  }

  private static double[] keysOfTexts(Column column) {
    Map<String, Integer> levels = new HashMap<>();
    Map<String, Integer> spellings = new HashMap<>();
    Function<String, Integer> number =
        text -> levels.computeIfAbsent(Levels.canonical(text), next -> levels.size());
    return Arrays.stream(column.texts())
        .mapToDouble(text -> spellings.computeIfAbsent(text, number))
        .toArray();
  }

  public int groupCount() {
    return firstRows.length;
  }

  /** Each row's weight, divided by the number of rows in its group. */
  public double[] sharing(double[] weights) {
    int[][] members = members();
    return IntStream.range(0, weights.length)
        .mapToDouble(row -> weights[row] / members[groupOfRow[row]].length)
        .toArray();
  }

  /** The rows of each group, in order. */
  public int[][] members() {
    int[] sizes = new int[groupCount()];
    for (int group : groupOfRow) {
      sizes[group]++;
    }
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = groupOfRow.length - 1; row >= 0; row--) {
      members[groupOfRow[row]][--sizes[groupOfRow[row]]] = row;
    }
    return members;
  }

  private static int hash(double[][] keys, int row) {
    long hash = 0;
    for (double[] column : keys) {
      // Adding zero turns -0.0 into 0.0, so that equal keys have equal hashes.
      hash = (hash ^ Double.doubleToLongBits(column[row] + 0.0)) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    return (int) ((hash * 0x9e3779b97f4a7c15L) >>> 32);
  }

  private static boolean sameKeys(double[][] keys, int first, int second) {
    for (double[] column : keys) {
      if (column[first] != column[second]) {
        return false;
      }
    }
    return true;
  }
}
