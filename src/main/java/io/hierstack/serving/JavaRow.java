package io.hierstack.serving;

import io.hierstack.common.InputException;
import io.hierstack.encoding.Fields;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.model.Input;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.lang.reflect.Array;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of Java values, which mean just what they would in a file. Numbers and dates are read
 * directly, and levels are remembered. Only a new level or an unusual spelling needs a table, of
 * one cell.
 */
public record JavaRow(Map<String, ?> values) implements Fields {
  /** The level that each text stands for. It is the same in every column of every fit. */
  private static final Map<String, List<String>> LABELS = new ConcurrentHashMap<>();

  private static final int MOST_LABELS = 50_000;

  /** These columns, each given as an array. */
  public static Table table(String source, Map<String, ?> arrays, Collection<String> columns) {
    Table.Builder table = Table.builder().source(source);
    for (String name : columns) {
      Object array = new JavaRow(arrays).value(name);
      if (array == null || !array.getClass().isArray()) {
        throw new InputException(
            "In a batch, '" + name + "' must be an array with a value for each row.");
      }
      if (array instanceof double[] numbers) {
        table.add(name, numbers);
      } else {
        table.add(
            name,
            IntStream.range(0, Array.getLength(array))
                .mapToObj(row -> text(Array.get(array, row)))
                .toArray(String[]::new));
      }
    }
    return table.build();
  }

  @Override
  public Table table(List<String> columns) {
    Table.Builder table = Table.builder().source("the row");
    for (String name : columns) {
      table.add(name, new String[] {text(value(name))});
    }
    return table.build();
  }

  @Override
  public int count() {
    return 1;
  }

  @Override
  public Column.Kind kind(String name) {
    Object value = value(name);
    if (value instanceof LocalDate) {
      return Column.Kind.DATE;
    }
    return value == null || value instanceof Number ? Column.Kind.NUMBER : column(name).kind();
  }

  @Override
  public double[] numbers(Input input) {
    double number = number(input.column());
    return Double.isInfinite(number) || (input.logged() && number <= 0)
        ? Fields.super.numbers(input)
        : new double[] {input.logged() ? Math.log(number) : number};
  }

  /**
   * NaN if the value is missing. Unlike an input, it may be infinite, as degrees of freedom are.
   */
  double number(String name) {
    Object value = value(name);
    if (value instanceof LocalDate date) {
      return (double) date.toEpochDay();
    }
    // The float 0.1 stands for that decimal, as it would in a file, so it is read as text.
    if (value instanceof Number number && !(value instanceof Float)) {
      return number.doubleValue();
    }
    double parsed = Numbers.parse(text(value));
    return value == null || !Double.isNaN(parsed) ? parsed : column(name).numbersWithGaps()[0];
  }

  @Override
  public List<String> labels(String name) {
    if (LABELS.size() > MOST_LABELS) {
      LABELS.clear();
    }
    String text = text(value(name));
    List<String> known = LABELS.get(text);
    return known != null ? known : LABELS.computeIfAbsent(text, same -> Fields.super.labels(name));
  }

  @Override
  public String[] cells(Cells term) {
    StringBuilder cell = new StringBuilder();
    for (String name : term.columns()) {
      String level = labels(name).get(0);
      if (level.isEmpty() || level.indexOf(':') >= 0 || level.indexOf('\\') >= 0) {
        return Fields.super.cells(term);
      }
      cell.append(cell.isEmpty() ? "" : ":").append(level);
    }
    return new String[] {cell.toString()};
  }

  private @Nullable Object value(String name) {
    Object value = values.get(name);
    if (value == null && !values.containsKey(name)) {
      throw InputException.of(
          "The weights need the input '%s'. It is not among %s.", name, Text.list(values.keySet()));
    }
    return value;
  }

  private static String text(@Nullable Object value) {
    return value == null ? "" : value.toString();
  }
}
