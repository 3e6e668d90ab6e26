package io.hierstack.formats.r;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.FileCursor;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.internal.strings.Numbers;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Steps over the elements of vectors, and gives objects that come back for them.
 *
 * @param nativeEncoding of the text that has no mark of its own
 */
record RVectors(FileChannel file, ByteOrder order, Charset nativeEncoding) {
  static final int CHARSXP = 9;

  private static final int NA_INTEGER = Integer.MIN_VALUE;
  private static final int NA_LENGTH = -1;
  private static final int LATIN1_FLAG = 1 << 14;
  private static final int UTF8_FLAG = 1 << 15;
  private static final MathContext R_DIGITS = new MathContext(15);

  RObject numbers(FileCursor in, RObject.Type type, long length) throws IOException {
    int width = type == RObject.Type.DOUBLE ? Double.BYTES : Integer.BYTES;
    long start = in.position();
    in.skip(length * width);
    return RObject.ofNumbers(
        type,
        length,
        (from, target, count) -> {
          FileCursor part =
              new FileCursor(file, start + from * width, start + (from + count) * width, order);
          for (int i = 0; i < count; i++) {
            target[i] =
                type == RObject.Type.DOUBLE
                    ? part.next(8).getDouble()
                    : widen(part.next(4).getInt());
          }
        });
  }

  RObject strings(FileCursor in, long length) throws IOException {
    long start = in.position();
    for (long i = 0; i < length; i++) {
      FormatException.require((in.next(4).getInt() & 0xff) == CHARSXP, "a string is no string");
      int bytes = in.next(4).getInt();
      in.skip(bytes == NA_LENGTH ? 0 : bytes);
    }
    long end = in.position();
    return RObject.ofStrings(
        length,
        each -> {
          FileCursor part = new FileCursor(file, start, end, order);
          for (long i = 0; i < length; i++) {
            each.accept(string(part, part.next(4).getInt()));
          }
        });
  }

  /** One string, after its flags; null for NA. */
  @Nullable String string(FileCursor in, int flags) throws IOException {
    FormatException.require((flags & 0xff) == CHARSXP, "a string is no string");
    int length = in.next(4).getInt();
    if (length == NA_LENGTH) {
      return null;
    }
    byte[] bytes = in.bytes(Limit.ROW_CHARACTERS.check(length));
    if ((flags & UTF8_FLAG) != 0) {
      return new String(bytes, UTF_8);
    }
    String text = new String(bytes, nativeEncoding);
    // R itself reads Latin-1 as Windows-1252; files of version 2 do not name their encoding.
    boolean isLegacy = (flags & LATIN1_FLAG) != 0 || text.indexOf('\ufffd') >= 0;
    return isLegacy ? new String(bytes, Charset.forName("windows-1252")) : text;
  }

  /** The vector that a compact form (ALTREP) stands for, if it is R's own or Arrow's. */
  static RObject expand(String className, RObject state) throws IOException {
    List<RObject> parts = state.items();
    if (className.equals("compact_intseq") || className.equals("compact_realseq")) {
      return sequence(
          className.equals("compact_intseq") ? RObject.Type.INTEGER : RObject.Type.DOUBLE, state);
    }
    if (className.startsWith("wrap_") && !parts.isEmpty()) {
      return parts.get(0);
    }
    if (className.equals("deferred_string") && !parts.isEmpty() && parts.get(0).hasNumbers()) {
      return asText(parts.get(0));
    }
    return className.startsWith("arrow::array_") ? state : RObject.OTHER;
  }

  private static RObject sequence(RObject.Type type, RObject state) throws IOException {
    double[] lengthStartStep = state.length() == 3 ? state.numbers() : new double[0];
    FormatException.require(
        lengthStartStep.length == 3
            && lengthStartStep[0] >= 0
            && lengthStartStep[0] < 0x1p52
            && Math.abs(lengthStartStep[2]) == 1,
        "a sequence makes no sense");
    return RObject.ofNumbers(
        type,
        (long) lengthStartStep[0],
        (from, target, count) -> {
          for (int i = 0; i < count; i++) {
            target[i] = lengthStartStep[1] + (double) (from + i) * lengthStartStep[2];
          }
        });
  }

  /** What as.character gives, which R puts off until the text is needed. */
  private static RObject asText(RObject numbers) {
    return RObject.ofStrings(
        numbers.length(),
        each -> {
          for (double number : numbers.numbers()) {
            double shown =
                Double.isFinite(number) ? new BigDecimal(number, R_DIGITS).doubleValue() : number;
            each.accept(Double.isNaN(shown) ? null : Numbers.format(shown));
          }
        });
  }

  private static double widen(int value) {
    return value == NA_INTEGER ? Double.NaN : value;
  }
}
