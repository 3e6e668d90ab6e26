package io.hierstack.formats.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.hierstack.formats.Compression;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.formats.OptionalLibrary;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How pages are compressed, in the order of the codes. */
@SuppressWarnings("EnumOrdinal")
enum Codec {
  UNCOMPRESSED,
  SNAPPY,
  GZIP,
  LZO,
  BROTLI,
  LZ4,
  ZSTD,
  LZ4_RAW;

  static Codec of(int code) {
    return values()[code];
  }

  int code() {
    return ordinal();
  }

  /** The rest of the buffer, which must unpack to exactly this size. */
  ByteBuffer unpack(ByteBuffer packed, long size) throws IOException {
    if (this == UNCOMPRESSED) {
      return packed;
    }
    Limit.checkUnpacked(packed.remaining(), size);
    Limit.checkMemory(2L * Limit.BLOCK_BYTES.check(size));
    byte[] page = new byte[(int) size];
    byte[] bytes = new byte[packed.remaining()];
    packed.get(bytes);
    FormatException.require(size == 0 || unpack(bytes, page) == size, "a page has the wrong size");
    return ByteBuffer.wrap(page).order(ByteOrder.LITTLE_ENDIAN);
  }

  private int unpack(byte[] packed, byte[] page) throws IOException {
    if (this == LZO) {
      throw new FormatException("it is compressed with LZO. Save it with snappy or zstd.");
    }
    if (this == GZIP || this == BROTLI) {
      Compression stream = this == GZIP ? Compression.GZIP : Compression.BROTLI;
      try (InputStream in = stream.unpack(new ByteArrayInputStream(packed))) {
        int count = in.readNBytes(page, 0, page.length);
        return in.read() < 0 ? count : -1;
      }
    }
    OptionalLibrary.AIRCOMPRESSOR.require("Parquet that is compressed with " + this);
    return Airlift.unpack(this, packed, page);
  }

  /** A class of its own, so that the JVM loads the library only when it is used. */
  private static final class Airlift {
    static int unpack(Codec codec, byte[] packed, byte[] page) {
      Decompressor blocks =
          switch (codec) {
            case SNAPPY -> new SnappyDecompressor();
            case ZSTD -> new ZstdDecompressor();
            default -> new Lz4Decompressor();
          };
      if (codec != LZ4 || !isFramed(ByteBuffer.wrap(packed), page.length)) {
        return blocks.decompress(packed, 0, packed.length, page, 0, page.length);
      }
      int filled = 0;
      for (ByteBuffer in = ByteBuffer.wrap(packed); in.hasRemaining(); ) {
        for (int end = filled + in.getInt(); filled < end; ) {
          int length = in.getInt();
          filled += blocks.decompress(packed, in.position(), length, page, filled, end - filled);
          Packing.take(in, length);
        }
      }
      return filled;
    }

    /** Under the code LZ4, Hadoop puts two sizes before each block, and other writers do not. */
    private static boolean isFramed(ByteBuffer in, int size) {
      return in.remaining() > 8
          && Integer.compareUnsigned(in.getInt(), size) <= 0
          && Integer.compareUnsigned(in.getInt(), in.remaining()) <= 0;
    }
  }
}
