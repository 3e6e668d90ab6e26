package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.VariableDraws;
import io.hierstack.evaluate.Blend;
import io.hierstack.evaluate.BlendedRow;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.table.CsvOutput;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What {@code blend} gives: the columns that the user keeps, and then the forecasts. */
interface BlendOutput {
  /** The start of the JSON object. */
  Map<String, Object> facts();

  void write(Appendable target, Progress progress);

  /** Every column, for JSON. */
  Map<String, Object> columns();

  /** Forecasts that are in a table, of whose columns these hold numbers. */
  static BlendOutput of(Table kept, Table forecasts, List<String> numbers) {
    requireDistinct(kept, forecasts.columnNames());
    Table.Builder joined = Table.builder();
    for (Table part : List.of(kept, forecasts)) {
      part.columnNames().forEach(name -> joined.add(part.column(name)));
    }
    return new Whole(joined.build(), numbers);
  }

  /** Blended draws, which are made only as they are written, since they may not fit in memory. */
  static BlendOutput ofDraws(
      Table kept,
      Blend blend,
      Map<String, VariableDraws> models,
      List<String> summaries,
      double[] quantiles,
      boolean withDraws) {
    List<String> names = new ArrayList<>(summaries);
    int draws = withDraws ? blend.drawCount(models) : 0;
    IntStream.rangeClosed(1, draws).forEach(draw -> names.add("draw_" + draw));
    requireDistinct(kept, names);
    return new Streamed(kept, blend, models, names, quantiles);
  }

  private static void requireDistinct(Table kept, List<String> names) {
    for (String name : kept.columnNames()) {
      if (names.contains(name)) {
        throw InputException.of(
            "The output has a column '%s' of its own. Rename it, or drop it from --keep.", name);
      }
    }
  }

  /** A table that is already in memory. */
  record Whole(Table table, List<String> numbers) implements BlendOutput {
    @Override
    public Map<String, Object> facts() {
      return new LinkedHashMap<>(Map.of("rows", table.rowCount()));
    }

    @Override
    public void write(Appendable target, Progress progress) {
      table.write(target);
    }

    @Override
    public Map<String, Object> columns() {
      Map<String, Object> columns = new LinkedHashMap<>();
      for (String name : table.columnNames()) {
        String[] texts = table.column(name).texts();
        columns.put(
            name,
            numbers.contains(name)
                ? Arrays.stream(texts).mapToDouble(Numbers::parse).toArray()
                : texts);
      }
      return columns;
    }
  }

  /** Each row's summaries and, if there are names for them, its draws. */
  record Streamed(
      Table kept,
      Blend blend,
      Map<String, VariableDraws> models,
      List<String> names,
      double[] quantiles)
      implements BlendOutput {
    @Override
    public Map<String, Object> facts() {
      Map<String, Object> json = new LinkedHashMap<>(Map.of("rows", kept.rowCount()));
      json.put("draws", blend.drawCount(models));
      return json;
    }

    @Override
    public void write(Appendable target, Progress progress) {
      List<String> header = new ArrayList<>(kept.columnNames());
      List<String[]> texts = header.stream().map(name -> kept.column(name).texts()).toList();
      header.addAll(names);
      CsvOutput csv = new CsvOutput(target, header);
      blend.forEachRow(
          models,
          row -> {
            texts.forEach(column -> csv.cell(column[row.row()]));
            Arrays.stream(line(row)).forEach(csv::cell);
            csv.endRow();
            progress.report("Blending", row.row() + 1L, kept.rowCount());
          });
    }

    @Override
    public Map<String, Object> columns() {
      Map<String, Object> columns = new Whole(kept, List.of()).columns();
      List<double[]> lines = new ArrayList<>();
      blend.forEachRow(models, row -> lines.add(line(row)));
      for (int c = 0; c < names.size(); c++) {
        int at = c;
        columns.put(names.get(c), lines.stream().mapToDouble(line -> line[at]).toArray());
      }
      return columns;
    }

    private double[] line(BlendedRow row) {
      DoubleStream summary =
          DoubleStream.concat(
              DoubleStream.of(row.mean(), row.sd()), Arrays.stream(row.quantiles(quantiles)));
      return DoubleStream.concat(summary, Arrays.stream(row.draws())).limit(names.size()).toArray();
    }
  }
}
