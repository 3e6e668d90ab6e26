package io.hierstack.draws;

import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns of a table that say which observation each row is. */
final class TableKey {
  private TableKey() {}

  static Observations read(Table table, List<String> columns) {
    List<String[]> cells = columns.stream().map(name -> table.column(name).texts()).toList();
    List<List<String>> tuples =
        IntStream.range(0, table.rowCount())
            .mapToObj(row -> cells.stream().map(column -> column[row]).toList())
            .toList();
    return Observations.ofTuples(tuples, false).withAxes(columns);
  }

  /**
   * A column for each axis, if each has one. Where labels merely count, a column of the same
   * numbers may count something else, so only the axis's own name will do.
   */
  static Optional<List<String>> find(Table table, Observations observations) {
    List<String> key = new ArrayList<>();
    for (int axis = 0; axis < observations.rank(); axis++) {
      List<String> labels = observations.along(axis);
      Observations levels = Observations.labelled(labels.stream().distinct().toList());
      String name = observations.axes().get(axis);
      boolean counts = observations.isIndexed() || levels.isComplete();
      boolean isNamed = !name.isEmpty() && !name.equals(Observations.LABEL);
      if (isNamed && table.has(name) && (!counts || holds(table, name, levels))) {
        key.add(name);
      } else if (!counts) {
        byValues(table, labels).ifPresent(key::add);
      }
    }
    return Optional.of(key)
        .filter(found -> !found.isEmpty() && found.size() == observations.rank());
  }

  private static boolean holds(Table table, String column, Observations levels) {
    List<String> found = Arrays.stream(table.column(column).texts()).distinct().toList();
    return new Match(levels, Observations.labelled(found)).isOneToOne();
  }

  /**
   * The column that shares most of these labels, preferably in their order. If the labels are
   * numbers all must match, but for names half is enough to rule out chance.
   */
  private static Optional<String> byValues(Table table, List<String> labels) {
    List<String> spelled = labels.stream().map(Observations::spelled).toList();
    Set<String> wanted = Set.copyOf(spelled);
    boolean numbers = wanted.stream().allMatch(label -> !Double.isNaN(DrawHeader.number(label)));
    record Candidate(String column, long shared, boolean inOrder) {}
    return table.columnNames().stream()
        .map(
            column -> {
              List<String> cells =
                  Arrays.stream(table.column(column).texts()).map(Observations::spelled).toList();
              Set<String> shared =
                  cells.stream().filter(wanted::contains).collect(Collectors.toSet());
              return new Candidate(column, shared.size(), cells.equals(spelled));
            })
        .filter(found -> numbers ? found.shared == wanted.size() : 2 * found.shared > wanted.size())
        .max(Comparator.comparingLong(Candidate::shared).thenComparing(Candidate::inOrder))
        .map(Candidate::column);
  }
}
