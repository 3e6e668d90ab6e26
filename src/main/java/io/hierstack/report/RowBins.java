package io.hierstack.report;

import io.hierstack.encoding.Gaps;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Terms;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;

/** A division of rows into named groups: the levels of a column, or bins of a number. */
final class RowBins {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

  private final List<String> names;
  private final int[][] rows;
  private final int[] groupOfRow;

  private RowBins(List<String> names, int[] groupOfRow) {
    this.names = List.copyOf(names);
    this.groupOfRow = groupOfRow;
    int[] sizes = new int[names.size()];
    for (int group : groupOfRow) {
      sizes[group]++;
    }
    rows = new int[sizes.length][];
    for (int g = 0; g < sizes.length; g++) {
      rows[g] = new int[sizes[g]];
    }
    for (int row = groupOfRow.length - 1; row >= 0; row--) {
      rows[groupOfRow[row]][--sizes[groupOfRow[row]]] = row;
    }
  }

  /** One group for each label, in numeric order if all are numbers, else as a fit orders cells. */
  static RowBins ofLevels(String[] labels) {
    Map<String, Integer> index = new HashMap<>();
    for (String label : labels) {
      index.put(label, 0);
    }
    List<String> names = new ArrayList<>(Levels.sorted(index.keySet()));
    if (names.stream().allMatch(name -> NUMBER.matcher(name).matches())) {
      names.sort(Comparator.comparingDouble(Double::parseDouble));
    }
    for (int g = 0; g < names.size(); g++) {
      index.put(names.get(g), g);
    }
    int[] groupOfRow = new int[labels.length];
    for (int row = 0; row < labels.length; row++) {
      groupOfRow[row] = index.getOrDefault(labels[row], 0);
    }
    return new RowBins(names, groupOfRow);
  }

  /** A column's levels, or at most this many bins of its numbers or dates. */
  static RowBins of(Table table, String column, int most) {
    Column.Kind kind = table.column(column).kind();
    return kind == Column.Kind.TEXT
        ? ofLevels(Terms.cells(column).allowMissing().labels(table))
        : ofBins(
            Gaps.numbers(table, column),
            most,
            kind == Column.Kind.DATE ? Text::date : value -> Text.significant(value, 3));
  }

  /** At most this many bins of about equal size, in ascending order; ties stay together. */
  static RowBins ofBins(double[] values, int most) {
    return ofBins(values, most, value -> "");
  }

  /** Each bin is named by its range, and missing values get a last one of their own. */
  private static RowBins ofBins(double[] values, int most, DoubleFunction<String> spelling) {
    double[] sorted = Picks.sorted(Gaps.known(values));
    double[] tops = new double[most];
    List<String> names = new ArrayList<>();
    for (int used = 0; used < sorted.length; ) {
      String low = spelling.apply(sorted[used]);
      used += Math.max(1, (sorted.length - used) / (most - names.size()));
      while (used < sorted.length && sorted[used] == sorted[used - 1]) {
        used++;
      }
      // Adding zero turns -0.0 into 0.0, which the search below would tell apart.
      tops[names.size()] = sorted[used - 1] + 0.0;
      String high = spelling.apply(sorted[used - 1]);
      names.add(low.equals(high) ? low : low + " to " + high);
    }
    int[] groupOfRow = new int[values.length];
    for (int row = 0; row < values.length; row++) {
      int found = Arrays.binarySearch(tops, 0, names.size(), values[row] + 0.0);
      groupOfRow[row] = found >= 0 ? found : -found - 1;
    }
    if (sorted.length < values.length) {
      names.add("missing");
    }
    return new RowBins(names, groupOfRow);
  }

  int count() {
    return names.size();
  }

  String name(int group) {
    return names.get(group);
  }

  /** Such as "north (120)". */
  List<String> namesWithSizes(int[] groups) {
    return Arrays.stream(groups).mapToObj(g -> name(g) + " (" + size(g) + ")").toList();
  }

  int size(int group) {
    return rows[group].length;
  }

  int[] rows(int group) {
    return rows[group].clone();
  }

  int of(int row) {
    return groupOfRow[row];
  }

  /** The values of a group's rows. */
  double[] values(int group, double[] byRow) {
    return Stats.pick(byRow, rows[group]);
  }

  double[] means(double[] byRow) {
    return Arrays.stream(rows).mapToDouble(own -> Stats.mean(Stats.pick(byRow, own))).toArray();
  }

  double[] sizes() {
    return Arrays.stream(rows).mapToDouble(own -> own.length).toArray();
  }
}
