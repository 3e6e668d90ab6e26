package io.hierstack.formats.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Writes a table column by column, in the form that every reader takes and that needs no library:
 * one row group of plain, uncompressed pages with checksums. Any cell may be missing.
 */
public final class ParquetWriter {
  private static final int PAGE_ROWS = 1 << 16;
  private static final int PAGE_BYTES = 1 << 20;
  private static final int UTF8_TYPE = 0;
  private static final int DATE_TYPE = 6;
  private static final double MILLIS_PER_DAY = 86_400_000;

  private final OutputStream out;
  private final int rowCount;
  private final List<ThriftWriter> schema = new ArrayList<>();
  private final List<ThriftWriter> chunks = new ArrayList<>();
  private long position;

  /** The caller closes the stream, after {@link #finish}. */
  public ParquetWriter(OutputStream out, int rowCount) throws IOException {
    this.out = out;
    this.rowCount = rowCount;
    write(ParquetFile.MAGIC.getBytes(US_ASCII));
  }

  /** As 64-bit integers if all are whole. NaN is missing. */
  public void numbers(String name, double[] values) throws IOException {
    if (areWhole(values)) {
      whole(name, Physical.INT64, Long.BYTES, values);
    } else {
      doubles(name, values);
    }
  }

  /** As 32-bit integers, which are R's, if all fit. NaN is missing. */
  public void integers(String name, double[] values) throws IOException {
    if (Arrays.stream(values).allMatch(value -> Double.isNaN(value) || value == (int) value)) {
      whole(name, Physical.INT32, Integer.BYTES, values);
    } else {
      numbers(name, values);
    }
  }

  private ThriftWriter whole(String name, Physical type, int bytes, double[] values)
      throws IOException {
    return column(
        name,
        type,
        row -> Double.isNaN(values[row]),
        (page, row) -> page.add((long) values[row], bytes));
  }

  /** As doubles, even if all are whole. NaN is missing. */
  public void doubles(String name, double[] values) throws IOException {
    column(
        name,
        Physical.DOUBLE,
        row -> Double.isNaN(values[row]),
        (page, row) -> page.add(Double.doubleToLongBits(values[row]), 8));
  }

  /**
   * Days since 1970, as timestamps of the given type if it is one. Otherwise they are dates if all
   * are whole, and else timestamps without a zone.
   */
  public void dates(String name, double[] days, @Nullable ParquetType given) throws IOException {
    ParquetType type = Objects.requireNonNullElse(given, ParquetType.INTEGER);
    if (type.timeUnit() == 0 && areWhole(days)) {
      whole(name, Physical.INT32, Integer.BYTES, days).i32(6, DATE_TYPE);
      return;
    }
    int unit = Math.max(1, type.timeUnit());
    ThriftWriter timestamp =
        new ThriftWriter()
            .truth(1, type.utc())
            .struct(2, new ThriftWriter().struct(unit, new ThriftWriter()));
    long perMilli = Math.round(Math.pow(1000, unit - 1));
    ObjIntConsumer<Page> value =
        (page, row) -> page.add(Math.round(days[row] * MILLIS_PER_DAY) * perMilli, 8);
    column(name, Physical.INT64, row -> Double.isNaN(days[row]), value)
        .struct(10, new ThriftWriter().struct(8, timestamp));
  }

  /** Ones and zeros, as booleans. */
  public void truths(String name, double[] values) throws IOException {
    column(
        name,
        Physical.BOOLEAN,
        row -> Double.isNaN(values[row]),
        (page, row) -> page.truths.set(page.truthCount++, values[row] != 0));
  }

  /** Empty text is missing. */
  public void texts(String name, String[] values) throws IOException {
    ObjIntConsumer<Page> value =
        (page, row) -> {
          byte[] bytes = values[row].getBytes(UTF_8);
          page.add(bytes.length, 4);
          page.values.writeBytes(bytes);
        };
    column(name, Physical.BYTE_ARRAY, row -> values[row].isEmpty(), value).i32(6, UTF8_TYPE);
  }

  public void finish() throws IOException {
    List<ThriftWriter> tree = new ArrayList<>(schema);
    tree.add(0, new ThriftWriter().text(4, "schema").i32(5, schema.size()));
    ThriftWriter group = new ThriftWriter().structs(1, chunks).i64(2, position).i64(3, rowCount);
    byte[] footer =
        new ThriftWriter()
            .i32(1, 1)
            .structs(2, tree)
            .i64(3, rowCount)
            .structs(4, rowCount == 0 ? List.of() : List.of(group))
            .text(6, "hierstack")
            .bytes();
    write(footer);
    write(littleEndian(footer.length, 4));
    write(ParquetFile.MAGIC.getBytes(US_ASCII));
  }

  /** Gives the column's SchemaElement, to which its meaning may be added. */
  private ThriftWriter column(
      String name, Physical type, IntPredicate isMissing, ObjIntConsumer<Page> value)
      throws IOException {
    long start = position;
    for (int row = 0; row < rowCount; ) {
      Page page = new Page();
      for (; row < rowCount && page.rows < PAGE_ROWS && page.values.size() < PAGE_BYTES; row++) {
        page.present.set(page.rows++, !isMissing.test(row));
        if (!isMissing.test(row)) {
          value.accept(page, row);
        }
      }
      write(page);
    }
    ThriftWriter metadata =
        new ThriftWriter()
            .i32(1, type.code())
            .i32s(2, List.of(PageValues.PLAIN, PageValues.RLE))
            .texts(3, List.of(name))
            .i32(4, Codec.UNCOMPRESSED.code())
            .i64(5, rowCount)
            .i64(6, position - start)
            .i64(7, position - start)
            .i64(9, start);
    chunks.add(new ThriftWriter().i64(2, 0).struct(3, metadata));
    ThriftWriter element =
        new ThriftWriter().i32(1, type.code()).i32(3, Field.OPTIONAL).text(4, name);
    schema.add(element);
    return element;
  }

  private void write(Page page) throws IOException {
    byte[] body = page.body();
    CRC32 crc = new CRC32();
    crc.update(body);
    ThriftWriter details =
        new ThriftWriter()
            .i32(1, page.rows)
            .i32(2, PageValues.PLAIN)
            .i32(3, PageValues.RLE)
            .i32(4, PageValues.RLE);
    write(
        new ThriftWriter()
            .i32(1, ChunkReader.DATA_PAGE)
            .i32(2, body.length)
            .i32(3, body.length)
            .i32(4, (int) crc.getValue())
            .struct(5, details)
            .bytes());
    write(body);
  }

  private void write(byte[] bytes) throws IOException {
    out.write(bytes);
    position += bytes.length;
  }

  private static boolean areWhole(double[] values) {
    return Arrays.stream(values)
        .allMatch(v -> Double.isNaN(v) || (v == Math.rint(v) && Math.abs(v) < 1e15));
  }

  private static byte[] littleEndian(long value, int width) {
    ByteBuffer bytes = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value);
    return Arrays.copyOf(bytes.array(), width);
  }

  private static final class Page {
    final BitSet present = new BitSet();
    final BitSet truths = new BitSet();
    final ByteArrayOutputStream values = new ByteArrayOutputStream();
    int rows;
    int truthCount;

    void add(long value, int width) {
      values.writeBytes(littleEndian(value, width));
    }

    /** The definition levels as one packed run, then the values. */
    byte[] body() {
      ByteArrayOutputStream levels = new ByteArrayOutputStream();
      ThriftWriter.writeVarint((rows + 7) / 8 * 2L + 1, levels);
      levels.writeBytes(packed(present, rows));
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      body.writeBytes(littleEndian(levels.size(), 4));
      body.writeBytes(levels.toByteArray());
      body.writeBytes(packed(truths, truthCount));
      body.writeBytes(values.toByteArray());
      return body.toByteArray();
    }

    private static byte[] packed(BitSet bits, int count) {
      return Arrays.copyOf(bits.toByteArray(), (count + 7) / 8);
    }
  }
}
