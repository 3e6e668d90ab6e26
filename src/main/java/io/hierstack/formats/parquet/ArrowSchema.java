package io.hierstack.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The note in which Arrow's writers record the columns' own types. Without it a duration or a
 * pandas period looks like an integer. It is a FlatBuffer, whose tables are given here by their
 * positions.
 */
final class ArrowSchema {
  private static final int DURATION = 18;

  private final ByteBuffer bytes;
  private final Map<String, String> types = new HashMap<>();
  private int fieldCount;

  private ArrowSchema(ByteBuffer bytes) {
    this.bytes = bytes.order(LITTLE_ENDIAN);
  }

  /** The names of durations and of extension types, by column. */
  static Map<String, String> typesThatParquetLacks(List<Thrift> notes) throws FormatException {
    for (Thrift note : notes) {
      if (note.field(1).text().equals("ARROW:schema")) {
        return new ArrowSchema(
                ByteBuffer.wrap(Base64.getMimeDecoder().decode(note.field(2).text())))
            .read();
      }
    }
    return Map.of();
  }

  private Map<String, String> read() throws FormatException {
    // The message follows its length, which newer writers precede with -1.
    int message = follow(bytes.getInt(0) == -1 ? 8 : 4);
    readFields(tables(follow(member(message, 2)), 1), "", 0);
    return types;
  }

  private void readFields(int[] fields, String prefix, int depth) throws FormatException {
    Limit.NESTING.check(depth);
    for (int field : fields) {
      Limit.OBJECTS.check(++fieldCount);
      String name = prefix + text(field, 0);
      Limit.CELL_CHARACTERS.check(name.length());
      if (member(field, 2) != 0 && bytes.get(member(field, 2)) == DURATION) {
        types.put(name, "duration");
      }
      for (int pair : tables(field, 6)) {
        if (text(pair, 0).equals("ARROW:extension:name")) {
          types.put(name, text(pair, 1));
        }
      }
      readFields(tables(field, 5), name + ".", depth + 1);
    }
  }

  /** Where a table keeps its member of this number; 0 if it has none. */
  private int member(int table, int number) {
    int index = table - bytes.getInt(table);
    int entry = 4 + 2 * number;
    int offset = entry < bytes.getChar(index) ? bytes.getChar(index + entry) : 0;
    return offset == 0 ? 0 : table + offset;
  }

  private int follow(int pointer) {
    return pointer + bytes.getInt(pointer);
  }

  private String text(int table, int number) {
    int start = follow(member(table, number));
    return member(table, number) == 0
        ? ""
        : new String(bytes.array(), bytes.arrayOffset() + start + 4, bytes.getInt(start), UTF_8);
  }

  private int[] tables(int table, int number) {
    int start = follow(member(table, number));
    int count = member(table, number) == 0 ? 0 : Math.min(bytes.getInt(start), bytes.limit());
    return IntStream.range(0, count).map(i -> follow(start + 4 + 4 * i)).toArray();
  }
}
