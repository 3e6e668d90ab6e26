package io.hierstack.serving;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a table of Java values, so that they mean just what they would in a file. */
public final class JavaRows {
  /** Longer whole numbers, such as ids, would lose digits in a double. */
  private static final double EXACT = 0x1p53;

  private JavaRows() {}

  /** One row, in these columns. */
  public static Table ofRow(Map<String, ?> row, List<String> columns) {
    Table.Builder table = Table.builder().source("the row");
    for (String name : columns) {
      Object value = required(row, name);
      if (value instanceof Number number
          && Math.abs(number.doubleValue()) < EXACT
          && !(value instanceof Float)) {
        table.add(name, new double[] {number.doubleValue()});
      } else {
        table.add(name, new String[] {text(value)});
      }
    }
    return table.build();
  }

  /** These columns, each given as an array. */
  public static Table ofArrays(Map<String, ?> arrays, List<String> columns) {
    Table.Builder table = Table.builder().source("the batch");
    for (String name : columns) {
      Object array = required(arrays, name);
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

  private static @Nullable Object required(Map<String, ?> values, String name) {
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
