package io.hierstack.formats.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongSupplier;

/**
 * Parquet's ways of packing whole numbers. They are unpacked one at a time, so that no declared
 * count allocates anything; damage shows as a runtime exception of the buffer.
 */
final class Packing {
  private Packing() {}

  static long unzigzag(long value) {
    return value >>> 1 ^ -(value & 1);
  }

  /** Takes the next bytes off the buffer, without copying them. */
  static ByteBuffer take(ByteBuffer in, long count) {
    ByteBuffer part = in.slice(in.position(), Math.toIntExact(count));
    in.position(in.position() + part.limit());
    return part.order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The number at this index among those of this many bits, lowest bit first. */
  static long bits(ByteBuffer packed, long index, int width) {
    long value = 0;
    long bit = index * width;
    for (int got = 0; got < width; ) {
      int offset = (int) (bit + got) & 7;
      value |= (long) ((packed.get((int) ((bit + got) >> 3)) & 0xff) >> offset) << got;
      got += 8 - offset;
    }
    return width == Long.SIZE ? value : value & ((1L << width) - 1);
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = in.get();
      value |= (next & 0x7fL) << shift;
    }
    return value;
  }

  private static int width(int declared, int most) {
    if (declared < 0 || declared > most) {
      throw new IllegalArgumentException("Numbers of " + declared + " bits");
    }
    return declared;
  }

  /** Runs of one value, mixed with runs of packed values: the encoding RLE. */
  static final class Runs implements LongSupplier {
    private final ByteBuffer in;
    private final int width;
    private ByteBuffer run;
    private boolean isPacked;
    private long repeated;
    private long length;
    private long index;

    Runs(ByteBuffer in, int width) {
      this.in = in;
      this.run = in;
      this.width = width(width, Integer.SIZE);
    }

    @Override
    public long getAsLong() {
      while (index == length) {
        long header = varint(in) & 0xffffffffL;
        isPacked = (header & 1) == 1;
        length = isPacked ? (header >> 1) * 8 : header >> 1;
        index = 0;
        // Some writers leave out the padding of the last packed run.
        run = take(in, isPacked ? Math.min(length / 8 * width, in.remaining()) : (width + 7) / 8);
        repeated = isPacked ? 0 : bits(run, 0, width);
      }
      index++;
      return isPacked ? bits(run, index - 1, width) : repeated;
    }
  }

  /** Packed differences, in blocks of miniblocks: the encoding DELTA_BINARY_PACKED. */
  static final class Deltas implements LongSupplier {
    private final ByteBuffer in;
    private final long miniblocks;
    private final long perMiniblock;
    private final long count;
    private ByteBuffer widths = ByteBuffer.allocate(0);
    private ByteBuffer miniblock = widths;
    private long value;
    private long leastDelta;
    private int width;
    private long taken;

    Deltas(ByteBuffer in) {
      this.in = in;
      long perBlock = Math.toIntExact(varint(in));
      this.miniblocks = varint(in);
      this.perMiniblock = perBlock / miniblocks;
      this.count = varint(in);
      this.value = unzigzag(varint(in));
    }

    /** Leaves the buffer at what follows the numbers, of which there are at most so many. */
    static Deltas stepOver(ByteBuffer in, int most) {
      Deltas deltas = new Deltas(in.duplicate());
      Deltas scout = new Deltas(in);
      for (long i = 0; i < Math.min(most, scout.count); i++) {
        scout.getAsLong();
      }
      return deltas;
    }

    @Override
    public long getAsLong() {
      if (taken >= count) {
        throw new IllegalArgumentException("Too few numbers");
      }
      if (taken++ == 0) {
        return value;
      }
      long index = (taken - 2) % perMiniblock;
      if (index == 0) {
        if (!widths.hasRemaining()) {
          leastDelta = unzigzag(varint(in));
          widths = take(in, miniblocks);
        }
        width = width(widths.get(), Long.SIZE);
        miniblock = take(in, Math.min(perMiniblock * width / 8, in.remaining()));
      }
      value += leastDelta + bits(miniblock, index, width);
      return value;
    }
  }
}
