package io.hierstack.experiments;

import java.util.List;

/**
 * A table of results, written as {@code name.csv}.
 *
 * @param columns snake_case names
 * @param rows cells that are strings, integers or doubles
 */
public record ResultTable(String name, List<String> columns, List<List<Object>> rows) {
  public ResultTable {
    columns = List.copyOf(columns);
    rows = rows.stream().map(List::copyOf).toList();
    for (List<Object> row : rows) {
      if (row.size() != columns.size()) {
        throw new IllegalArgumentException(name + ": " + row + " does not fit " + columns);
      }
    }
  }
}
