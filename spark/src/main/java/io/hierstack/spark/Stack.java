package io.hierstack.spark;

import io.hierstack.Weigher;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What came of fitting one segment, or the pooled rows. It travels and is saved as a row.
 *
 * @param segment null for the pooled rows
 * @param sampled how many of the rows were learned from
 * @param problem why there is no weigher, or null if there is one
 * @param weigher as {@link Weigher#write} wrote it
 */
record Stack(
    @Nullable String segment,
    long rows,
    int sampled,
    @Nullable String problem,
    List<String> warnings,
    byte @Nullable [] weigher)
    implements Serializable {
  static final StructType SCHEMA =
      StructType.fromDDL(
          "segment string, rows long, sampled int, problem string, warnings array<string>,"
              + " weigher binary");

  static Stack fitted(
      @Nullable String segment, long rows, int sampled, List<String> warnings, Weigher weigher) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    weigher.write(bytes);
    return new Stack(segment, rows, sampled, null, warnings, bytes.toByteArray());
  }

  static Stack failed(@Nullable String segment, long rows, String problem) {
    return new Stack(segment, rows, 0, problem, List.of(), null);
  }

  static Stack of(Row row) {
    return new Stack(
        row.getString(0),
        row.getLong(1),
        row.getInt(2),
        row.getString(3),
        List.copyOf(row.<String>getList(4)),
        (byte[]) row.get(5));
  }

  Row toRow() {
    return RowFactory.create(
        segment, rows, sampled, problem, warnings.toArray(String[]::new), weigher);
  }

  Optional<Weigher> open() {
    return Optional.ofNullable(weigher).map(ByteArrayInputStream::new).map(Weigher::read);
  }
}
