package io.hierstack.formats;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.brotli.BrotliCompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The ways that a stream may be compressed. */
public enum Compression {
  GZIP,
  BZIP2,
  XZ,
  ZSTD,
  BROTLI;

  private static final int BUFFER = 1 << 16;

  /** Twice what the strongest preset of xz needs. */
  private static final int XZ_KILOBYTES = 1 << 17;

  /** By the first bytes, one character each. Brotli has no such mark. */
  static @Nullable Compression of(String head) {
    if (head.startsWith("\37\213")) {
      return GZIP;
    }
    if (head.startsWith("BZh") && head.startsWith("1AY&SY", 4)) {
      return BZIP2;
    }
    return head.startsWith("\3757zXZ") ? XZ : head.startsWith("(\265/\375") ? ZSTD : null;
  }

  /** Unpacks within {@link Limit#checkUnpacked}; damage is a {@link FormatException}. */
  public InputStream unpack(InputStream packed) throws IOException {
    Metered source = new Metered(packed);
    try {
      return new Unpacked(decoder(source), source);
    } catch (IOException e) {
      throw new FormatException(e);
    }
  }

  private InputStream decoder(InputStream packed) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPInputStream(packed, BUFFER);
      case BZIP2 -> {
        OptionalLibrary.COMMONS_COMPRESS.require("Unpacking bzip2");
        yield Commons.bzip2(packed);
      }
      case XZ -> {
        OptionalLibrary.XZ.require("Unpacking xz");
        yield Tukaani.xz(packed);
      }
      case ZSTD -> {
        OptionalLibrary.AIRCOMPRESSOR.require("Unpacking zstd");
        yield Airlift.zstd(packed);
      }
      case BROTLI -> {
        OptionalLibrary.COMMONS_COMPRESS.require("Unpacking Brotli");
        OptionalLibrary.BROTLI.require("Unpacking Brotli");
        yield Commons.brotli(packed);
      }
    };
  }

  /** Each library has a class of its own, so that the JVM loads it only when it is used. */
  private static final class Commons {
    static InputStream bzip2(InputStream packed) throws IOException {
      return new BZip2CompressorInputStream(packed, true);
    }

    static InputStream brotli(InputStream packed) throws IOException {
      return new BrotliCompressorInputStream(packed);
    }
  }

  private static final class Tukaani {
    static InputStream xz(InputStream packed) throws IOException {
      return new XZInputStream(packed, XZ_KILOBYTES);
    }
  }

  private static final class Airlift {
    static InputStream zstd(InputStream packed) {
      return new ZstdInputStream(packed);
    }
  }

  private static final class Unpacked extends Metered {
    private final Metered source;

    Unpacked(InputStream decoder, Metered source) {
      super(decoder);
      this.source = source;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      Limit.checkUnpacked(source.count(), count());
      try {
        return super.read(target, offset, length);
      } catch (IOException | RuntimeException e) {
        throw new FormatException(e);
      }
    }
  }
}
