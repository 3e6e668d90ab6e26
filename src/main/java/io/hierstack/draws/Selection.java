package io.hierstack.draws;

import java.util.List;
import java.util.stream.IntStream;

/** The wanted columns' positions in a file, and the elements that they hold, in one order. */
record Selection(List<Integer> columns, Elements elements) {
  Selection(int[] columns, Elements elements) {
    this(IntStream.of(columns).boxed().toList(), elements);
  }

  /** Columns that need not be one variable's. */
  static Selection of(List<String> names, int[] columns) {
    List<String> kept = IntStream.of(columns).mapToObj(names::get).toList();
    return new Selection(
        columns, new Elements(kept, Observations.unlabelled(kept.size()), false, List.of()));
  }
}
