package io.hierstack.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.hierstack.formats.FileCursor;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;

/** How a Parquet file stores its columns, which a table that is read from it no longer shows. */
public final class StoredTypes {
  private StoredTypes() {}

  /** By column, such as INT32 or BYTE_ARRAY. */
  public static Map<String, String> of(Path path) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      long end = file.size() - Integer.BYTES - ParquetFile.MAGIC.length();
      long length = new FileCursor(file, end, file.size(), LITTLE_ENDIAN).next(4).getInt();
      Thrift footer = Thrift.readStruct(new FileCursor(file, end - length, end, LITTLE_ENDIAN));
      return Field.of(footer.field(2).items()).stream()
          .collect(Collectors.toMap(Field::name, field -> field.physical().name()));
    }
  }
}
