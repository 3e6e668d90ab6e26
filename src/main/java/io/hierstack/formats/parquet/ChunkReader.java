package io.hierstack.formats.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.FileCursor;
import io.hierstack.formats.FormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.zip.CRC32;

/** Reads one column of one row group, a page at a time. */
final class ChunkReader {
  static final int DATA_PAGE = 0;

  private static final int DICTIONARY_PAGE = 2;
  private static final int DATA_PAGE_V2 = 3;

  private final Field field;
  private final Codec codec;
  private final PageValues values;
  private final CellSink sink;
  private long rowsLeft;

  private ChunkReader(Field field, Codec codec, long rows, CellSink sink) {
    this.field = field;
    this.codec = codec;
    this.values = new PageValues(field);
    this.sink = sink;
    this.rowsLeft = rows;
  }

  static void read(FileChannel file, Field field, Thrift rowGroup, CellSink sink)
      throws IOException {
    Thrift chunk = rowGroup.field(1).items().get(field.chunk());
    if (chunk.has(8)) {
      throw new FormatException("it is encrypted. Save it without encryption.");
    }
    if (!chunk.field(1).text().isEmpty()) {
      throw new FormatException("it only describes other files. Name their folder.");
    }
    Thrift metadata = chunk.field(3);
    List<Thrift> path = metadata.field(3).items();
    FormatException.require(
        metadata.number(1) == field.physical().code()
            && metadata.number(5) == rowGroup.number(3)
            && path.get(path.size() - 1).text().equals(field.element().field(4).text()),
        "a column disagrees with the schema");
    long data = metadata.number(9);
    long dictionary = metadata.number(11);
    long start = dictionary > 0 && dictionary < data ? dictionary : data;
    FileCursor in = new FileCursor(file, start, file.size(), LITTLE_ENDIAN);
    Codec codec = Codec.of(metadata.integer(4));
    ChunkReader reader = new ChunkReader(field, codec, rowGroup.number(3), sink);
    while (reader.rowsLeft > 0) {
      reader.readPage(in);
    }
  }

  private void readPage(FileCursor in) throws IOException {
    Thrift header = Thrift.readStruct(in);
    ByteBuffer body = ByteBuffer.wrap(in.bytes(header.number(3))).order(LITTLE_ENDIAN);
    long size = header.number(2);
    if (header.has(4)) {
      CRC32 crc = new CRC32();
      crc.update(body.array());
      FormatException.require((int) crc.getValue() == (int) header.number(4), "a checksum fails");
    }
    switch (header.integer(1)) {
      case DICTIONARY_PAGE ->
          values.readDictionary(codec.unpack(body, size), header.field(7).integer(1));
      case DATA_PAGE -> {
        Thrift details = header.field(5);
        ByteBuffer page = codec.unpack(body, size);
        boolean hasLevels = field.fullLevel() > 0;
        FormatException.require(
            !hasLevels || details.number(3) == PageValues.RLE, "its levels are oddly encoded");
        ByteBuffer levels = Packing.take(page, hasLevels ? page.getInt() : 0);
        readCells(details.integer(1), levels, details.integer(2), page);
      }
      case DATA_PAGE_V2 -> {
        Thrift details = header.field(8);
        Packing.take(body, details.number(6));
        ByteBuffer levels = Packing.take(body, details.number(5));
        boolean isPacked = !details.has(7) || details.number(7) == 1;
        ByteBuffer page = isPacked ? codec.unpack(body, size - body.position()) : body;
        readCells(details.integer(1), levels, details.integer(4), page);
      }
      default -> throw FormatException.damaged("a page is of no known type");
    }
  }

  private void readCells(int count, ByteBuffer packedLevels, int encoding, ByteBuffer page)
      throws FormatException {
    FormatException.require(count >= 0 && count <= rowsLeft, "a page has too many rows");
    rowsLeft -= count;
    int full = field.fullLevel();
    LongSupplier levels =
        new Packing.Runs(packedLevels, Integer.SIZE - Integer.numberOfLeadingZeros(full));
    // A page whose cells are all missing may lack even the start of its values.
    Consumer<CellSink> decoder = null;
    for (int i = 0; i < count; i++) {
      if (full > 0 && levels.getAsLong() < full) {
        sink.missing();
      } else {
        decoder = decoder != null ? decoder : values.decoder(encoding, page, count);
        decoder.accept(sink);
      }
    }
  }
}
