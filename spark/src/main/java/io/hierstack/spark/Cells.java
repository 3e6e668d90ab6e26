package io.hierstack.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;

import io.hierstack.serving.JavaRow;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Turns Spark's rows into the values that hierstack reads. */
final class Cells {
  private Cells() {}

  /** A column by its exact name, even if that has a dot. */
  static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  /** The wanted columns that hierstack can read, in one struct. Times and booleans become text. */
  static Column of(StructType schema, Predicate<String> wanted) {
    return struct(
        Arrays.stream(schema.fields())
            .filter(field -> wanted.test(field.name()) && (isPlain(field) || isProbability(field)))
            .map(
                field ->
                    field.dataType() instanceof NumericType
                            || field.dataType() instanceof DateType
                            || isProbability(field)
                        ? named(field.name())
                        : named(field.name()).cast("string").as(field.name()))
            .toArray(Column[]::new));
  }

  /** One such struct by name. A classifier's vector p_NAME becomes p_NAME_0, p_NAME_1 and so on. */
  static Map<String, @Nullable Object> values(Row cells) {
    StructField[] fields = cells.schema().fields();
    Map<String, @Nullable Object> values = new LinkedHashMap<>(2 * fields.length);
    for (int c = 0; c < fields.length; c++) {
      if (cells.get(c) instanceof Vector probabilities) {
        for (int k = 0; k < probabilities.size(); k++) {
          values.put(fields[c].name() + "_" + k, probabilities.apply(k));
        }
      } else if (cells.get(c) instanceof java.sql.Date date) {
        values.put(fields[c].name(), date.toLocalDate());
      } else if (!isProbability(fields[c])) {
        values.put(fields[c].name(), cells.get(c));
      }
    }
    return values;
  }

  static Table table(List<Row> rows) {
    Map<String, @Nullable Object[]> arrays = new LinkedHashMap<>();
    for (int r = 0; r < rows.size(); r++) {
      for (var cell : values(rows.get(r)).entrySet()) {
        arrays.computeIfAbsent(cell.getKey(), name -> new Object[rows.size()])[r] = cell.getValue();
      }
    }
    return JavaRow.table("the sample", arrays, arrays.keySet());
  }

  /** A segment's name, which is the same for 7, 7.0 and "7"; empty for a null. */
  static String segment(@Nullable String text) {
    return text == null ? "" : Levels.canonical(text);
  }

  private static boolean isPlain(StructField field) {
    return field.dataType() instanceof AtomicType && !(field.dataType() instanceof BinaryType);
  }

  private static boolean isProbability(StructField field) {
    return field.name().startsWith("p_") && field.dataType().equals(SQLDataTypes.VectorType());
  }
}
