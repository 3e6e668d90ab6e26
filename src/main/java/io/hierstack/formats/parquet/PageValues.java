package io.hierstack.formats.parquet;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.FormatException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Decodes the values of one column's pages. Each call of a decoder gives its sink the next one. */
final class PageValues {
  static final int PLAIN = 0;
  static final int RLE = 3;

  private static final int PLAIN_DICTIONARY = 2;
  private static final int DELTA_BINARY_PACKED = 5;
  private static final int DELTA_LENGTH_BYTE_ARRAY = 6;
  private static final int DELTA_BYTE_ARRAY = 7;
  private static final int RLE_DICTIONARY = 8;
  private static final int BYTE_STREAM_SPLIT = 9;

  private final Field field;
  private final Logical logical;
  private Dictionary dictionary = new Dictionary(0);

  PageValues(Field field) {
    this.field = field;
    this.logical = new Logical(field);
  }

  void readDictionary(ByteBuffer page, int count) throws FormatException {
    // Only booleans take less than a byte, and they have two values.
    FormatException.require(
        count >= 0 && count <= Math.max(2, page.remaining() / Math.max(1, field.width())),
        "a dictionary declares more than it holds");
    dictionary = new Dictionary(count);
    Consumer<CellSink> values = plain(page);
    for (int i = 0; i < count; i++) {
      values.accept(dictionary);
    }
  }

  /** For a page of at most so many values. */
  Consumer<CellSink> decoder(int encoding, ByteBuffer page, int most) throws FormatException {
    return switch (encoding) {
      case PLAIN -> plain(page);
      case PLAIN_DICTIONARY, RLE_DICTIONARY -> {
        LongSupplier indices = new Packing.Runs(page, page.get());
        yield sink -> dictionary.replay((int) indices.getAsLong(), sink);
      }
      case RLE -> numbers(new Packing.Runs(Packing.take(page, page.getInt()), 1));
      case DELTA_BINARY_PACKED -> numbers(new Packing.Deltas(page));
      case DELTA_LENGTH_BYTE_ARRAY -> arrays(afterLengths(page, most));
      case DELTA_BYTE_ARRAY -> arrays(afterPrefixes(page, most));
      case BYTE_STREAM_SPLIT -> plain(interleave(page, field.width()));
      default ->
          throw new FormatException(
              "column '" + field.name() + "' has an unknown encoding. Save it with the defaults.");
    };
  }

  private Consumer<CellSink> plain(ByteBuffer page) {
    long[] taken = {0};
    ByteBuffer rest = page.slice();
    return switch (field.physical()) {
      case BOOLEAN -> numbers(() -> Packing.bits(rest, taken[0]++, 1));
      case INT32, FLOAT -> numbers(page::getInt);
      case INT64, DOUBLE -> numbers(page::getLong);
      case BYTE_ARRAY -> arrays(() -> bytes(page, page.getInt()));
      case INT96, FIXED_LEN_BYTE_ARRAY -> arrays(() -> bytes(page, field.width()));
    };
  }

  private Consumer<CellSink> numbers(LongSupplier stored) {
    return sink -> logical.convert(stored.getAsLong(), sink);
  }

  private Consumer<CellSink> arrays(Supplier<byte[]> stored) {
    return sink -> logical.convert(stored.get(), sink);
  }

  private static Supplier<byte[]> afterLengths(ByteBuffer page, int most) {
    LongSupplier lengths = Packing.Deltas.stepOver(page, most);
    return () -> bytes(page, (int) lengths.getAsLong());
  }

  /** Each value is a start of the one before it, and a suffix. */
  private static Supplier<byte[]> afterPrefixes(ByteBuffer page, int most) {
    LongSupplier shared = Packing.Deltas.stepOver(page, most);
    Supplier<byte[]> suffixes = afterLengths(page, most);
    byte[][] last = {new byte[0]};
    return () -> {
      ByteBuffer prefix = ByteBuffer.wrap(last[0], 0, (int) shared.getAsLong());
      byte[] suffix = suffixes.get();
      last[0] =
          ByteBuffer.allocate(prefix.remaining() + suffix.length).put(prefix).put(suffix).array();
      return last[0];
    };
  }

  /** From all the first bytes, then all the second bytes and so on, to whole values. */
  private static ByteBuffer interleave(ByteBuffer page, int width) throws FormatException {
    FormatException.require(width > 0 && page.remaining() % width == 0, "a page is uneven");
    byte[] whole = new byte[page.remaining()];
    for (int first = 0; first < width; first++) {
      for (int at = first; at < whole.length; at += width) {
        whole[at] = page.get();
      }
    }
    return ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] bytes(ByteBuffer page, int count) {
    ByteBuffer part = Packing.take(page, count);
    byte[] bytes = new byte[count];
    part.get(bytes);
    return bytes;
  }

  /** Holds values as they were converted, so that each is converted once. */
  private static final class Dictionary implements CellSink {
    private final double[] numbers;
    private final String[] texts;
    private final boolean[] isUnreadable;
    private int size;

    Dictionary(int count) {
      numbers = new double[count];
      texts = new String[count];
      isUnreadable = new boolean[count];
    }

    void replay(int index, CellSink sink) {
      if (texts[index] == null) {
        sink.number(numbers[index]);
      } else if (isUnreadable[index]) {
        sink.unreadable(texts[index]);
      } else {
        sink.text(texts[index]);
      }
    }

    @Override
    public void number(double value) {
      numbers[size++] = value;
    }

    @Override
    public void text(String text) {
      texts[size++] = text;
    }

    @Override
    public void unreadable(String problemAndRemedy) {
      isUnreadable[size] = true;
      text(problemAndRemedy);
    }
  }
}
