package io.hierstack.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.common.InputException;
import io.hierstack.formats.CellSink;
import io.hierstack.formats.ColumnSource;
import io.hierstack.formats.FileCursor;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One Parquet file. It is open only while a column is read, and any thread may read one. */
public final class ParquetFile implements ColumnSource {
  static final String MAGIC = "PAR1";

  /** pandas saves an index of evenly spaced numbers as a note, and not as a column. */
  private record RangeIndex(String name, long start, long step) {}

  private final Path path;
  private final List<Field> fields;
  private final List<Thrift> rowGroups;
  private final Map<String, String> arrowTypes;
  private final int rowCount;
  private final @Nullable RangeIndex index;

  private ParquetFile(Path path, Thrift footer) throws FormatException {
    this.path = path;
    this.fields = Field.of(footer.field(2).items());
    this.rowGroups = footer.field(4).items().stream().filter(g -> g.number(3) != 0).toList();
    long rows = 0;
    for (Thrift group : rowGroups) {
      rows += Limit.ROWS.check(group.number(3));
    }
    // Some writers leave the total at zero.
    FormatException.require(
        footer.number(3) == rows || footer.number(3) == 0, "its counts of rows disagree");
    this.rowCount = Limit.ROWS.check(rows);
    this.arrowTypes = ArrowSchema.typesThatParquetLacks(footer.field(5).items());
    this.index = rangeIndex(footer.field(5).items(), rowCount);
  }

  /** Reads the description at the file's end. Pass {@link io.hierstack.formats.Input#file}. */
  public static ParquetFile open(Path path) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      long end = file.size() - Integer.BYTES - MAGIC.length();
      FileCursor tail = new FileCursor(file, end, file.size(), LITTLE_ENDIAN);
      long length = tail.next(4).getInt();
      FormatException.require(
          new String(tail.bytes(MAGIC.length()), US_ASCII).equals(MAGIC), "its end is missing");
      return new ParquetFile(
          path, Thrift.readStruct(new FileCursor(file, end - length, end, LITTLE_ENDIAN)));
    } catch (RuntimeException e) {
      throw damage(e);
    }
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>(fields.stream().map(Field::name).toList());
    if (index != null && !names.contains(index.name)) {
      names.add(index.name);
    }
    return names;
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public void read(int column, CellSink sink) throws IOException {
    if (index != null && column == fields.size()) {
      for (int row = 0; row < rowCount; row++) {
        sink.integer(index.start + row * index.step);
      }
      return;
    }
    Field field = fields.get(column);
    try (FileChannel file = FileChannel.open(path)) {
      String problem = whyUnreadable(field);
      if (problem != null) {
        refuse(sink, problem);
        return;
      }
      new Logical(field).declare(sink);
      for (Thrift group : rowGroups) {
        ChunkReader.read(file, field, group, sink);
      }
    } catch (RuntimeException e) {
      throw damage(e);
    }
  }

  private @Nullable String whyUnreadable(Field field) {
    if (field.isList()) {
      return "the column holds lists. Spread them over columns of their own.";
    }
    if (rowGroups.stream().anyMatch(group -> group.field(1).field(field.chunk()).has(8))) {
      return "the column is encrypted. Save it without encryption.";
    }
    String arrowType = arrowTypes.get(field.name());
    if (arrowType != null && Logical.isPlainNumber(field)) {
      return "its type, " + arrowType + ", is not read. Save it as numbers, dates or text.";
    }
    return Logical.isKnown(field)
        ? null
        : "its type is not read. Save it as numbers, dates or text.";
  }

  /** The decoders leave it to their buffers and arrays to notice what is out of bounds. */
  private static FormatException damage(RuntimeException failure) {
    Parallel.checkInterrupt();
    if (failure instanceof InputException explained) {
      throw explained;
    }
    return new FormatException(failure);
  }

  private static @Nullable RangeIndex rangeIndex(List<Thrift> notes, int rows) {
    for (Thrift note : notes) {
      String json = note.field(2).text();
      // Most are unnamed, and not worth the start of a JSON parser.
      if (note.field(1).text().equals("pandas")
          && json.contains("\"range\"")
          && !json.contains("\"range\", \"name\": null")) {
        try {
          JsonNode range = Json.read(json).path("index_columns").path(0);
          long start = range.path("start").asLong();
          long step = range.path("step").asLong();
          double length =
              Math.ceil((range.path("stop").asDouble() - (double) start) / (double) step);
          boolean applies = range.path("name").isTextual() && length == rows;
          return applies ? new RangeIndex(range.path("name").asText(), start, step) : null;
        } catch (JsonProcessingException e) {
          throw new IllegalArgumentException(e);
        }
      }
    }
    return null;
  }
}
