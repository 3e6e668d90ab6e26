package io.hierstack.experiments;

import io.hierstack.table.CsvOutput;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table of results, written as {@code name.csv}. Its cells are strings or numbers. */
public final class ResultTable {
  private final String name;
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  /** The header is snake_case names with commas between, as the file will have it. */
  public ResultTable(String name, String header) {
    this.name = name;
    this.columns = List.of(header.split(",", -1));
  }

  public ResultTable add(Object... cells) {
    if (cells.length != columns.size()) {
      throw new IllegalArgumentException(name + ": " + List.of(cells) + " does not fit " + columns);
    }
    rows.add(List.of(cells));
    return this;
  }

  /** Each row by column name, for JSON. */
  List<Map<String, Object>> records() {
    return rows.stream().map(this::record).toList();
  }

  String file() {
    return name + ".csv";
  }

  void write(Appendable target) {
    CsvOutput csv = new CsvOutput(target, columns);
    for (List<Object> row : rows) {
      for (Object cell : row) {
        if (cell instanceof Number number) {
          csv.cell(number.doubleValue());
        } else {
          csv.cell(cell.toString());
        }
      }
      csv.endRow();
    }
  }

  private Map<String, Object> record(List<Object> row) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int c = 0; c < row.size(); c++) {
      fields.put(columns.get(c), row.get(c));
    }
    return fields;
  }
}
