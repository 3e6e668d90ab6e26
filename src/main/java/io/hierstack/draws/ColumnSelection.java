package io.hierstack.draws;

import java.util.List;
import java.util.stream.IntStream;

/** The wanted columns' positions in a file, and the elements that they hold, in one order. */
record ColumnSelection(List<Integer> columns, Elements elements) {
  ColumnSelection(int[] columns, Elements elements) {
    this(IntStream.of(columns).boxed().toList(), elements);
  }

  /** Columns that need not be one variable's. */
  static ColumnSelection of(List<String> names, int[] columns) {
    List<String> kept = IntStream.of(columns).mapToObj(names::get).toList();
    return new ColumnSelection(
        columns, new Elements(kept, Observations.unlabelled(kept.size()), false, List.of()));
  }
}
