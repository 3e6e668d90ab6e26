package io.hierstack.encoding;

import io.hierstack.model.Cells;
import io.hierstack.model.Input;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The columns of some rows, as terms read them. These methods say what a table's cells mean. A
 * single row overrides them for ordinary values, and leaves the rest, and every error, to them.
 */
public interface Fields {
  static Fields of(Table table) {
    return columns -> table;
  }

  /** The rows as a table that has at least these columns. */
  Table table(List<String> columns);

  default int count() {
    return table(List.of()).rowCount();
  }

  default Column column(String name) {
    return table(List.of(name)).column(name);
  }

  default Column.Kind kind(String name) {
    return column(name).kind();
  }

  /** NaN where a value is missing. */
  default double[] numbers(Input input) {
    return Gaps.numbers(table(List.of(input.column())), input);
  }

  /** Each row's level, which is empty where it is missing. */
  default List<String> labels(String name) {
    Map<String, String> canonical = new HashMap<>();
    return Arrays.stream(column(name).texts())
        .map(text -> canonical.computeIfAbsent(text, Levels::canonical))
        .toList();
  }

  /** Each row's cell. */
  default String[] cells(Cells term) {
    return term.labels(table(term.columns()));
  }
}
