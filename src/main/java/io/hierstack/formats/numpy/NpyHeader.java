package io.hierstack.formats.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.array.NumberType;
import io.hierstack.formats.array.NumberType.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The start of an .npy file, in versions 1 to 3. Its Python literal is matched, never evaluated.
 *
 * @param dtype such as {@code <f8}; empty for a structured array
 * @param bytes the header's own length
 */
public record NpyHeader(String dtype, boolean fortranOrder, List<Integer> shape, int bytes) {
  private static final String MAGIC = "\223NUMPY";

  /** Only a structured array of very many fields has a longer header. */
  private static final int LONGEST = 1 << 20;

  /** NumPy's own limit. */
  private static final int MOST_AXES = 64;

  private static final Pattern DTYPE = entry("descr", "(?:['\"]([^'\"]*+)['\"]|\\[)");
  private static final Pattern ORDER = entry("fortran_order", "(True|False)");
  private static final Pattern SHAPE = entry("shape", "\\(([\\d,L ]*+)\\)");
  private static final Pattern NUMERIC = Pattern.compile("([<>|=]?)([fiub])(\\d{1,2})");

  static NpyHeader read(InputStream in) throws IOException {
    String opening = new String(next(in, MAGIC.length() + 2), ISO_8859_1);
    int version = opening.charAt(MAGIC.length());
    FormatException.require(
        opening.startsWith(MAGIC) && version >= 1 && version <= 3, "no known .npy version");
    int lengthBytes = version == 1 ? Short.BYTES : Integer.BYTES;
    int length =
        ByteBuffer.wrap(Arrays.copyOf(next(in, lengthBytes), Integer.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    FormatException.require(length >= 0 && length <= LONGEST, "its header is too long");
    String text = new String(next(in, length), ISO_8859_1);
    return new NpyHeader(
        value(DTYPE, text),
        value(ORDER, text).equals("True"),
        lengths(value(SHAPE, text)),
        opening.length() + lengthBytes + length);
  }

  NumberType type() throws FormatException {
    Matcher parts = NUMERIC.matcher(dtype);
    if (!parts.matches()) {
      throw new FormatException(
          dtype.endsWith("O")
              ? "it holds pickled Python objects, and opening those runs code. Save one array of"
                  + " numbers, as in np.save(f, np.asarray(log_lik, dtype=float))."
              : "it is not a plain array of real numbers. Save one, with astype(float).");
    }
    Kind kind =
        switch (parts.group(2)) {
          case "f" -> Kind.FLOAT;
          case "i" -> Kind.SIGNED;
          default -> Kind.UNSIGNED;
        };
    ByteOrder order = parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return NumberType.of(kind, Integer.parseInt(parts.group(3)), order);
  }

  static byte[] next(InputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    FormatException.require(in.readNBytes(bytes, 0, count) == count, "it ends early");
    return bytes;
  }

  private static Pattern entry(String key, String value) {
    return Pattern.compile("['\"]" + key + "['\"] *+: *+" + value);
  }

  private static String value(Pattern entry, String header) throws FormatException {
    Matcher found = entry.matcher(header);
    FormatException.require(found.find(), "its header is incomplete");
    return found.group(1) == null ? "" : found.group(1);
  }

  /** Python 2 wrote an L after each. */
  private static List<Integer> lengths(String tuple) throws FormatException {
    List<String> parts =
        Arrays.stream(tuple.replace("L", "").split(",", -1))
            .map(String::strip)
            .filter(part -> !part.isEmpty())
            .toList();
    FormatException.require(
        parts.size() <= MOST_AXES && parts.stream().allMatch(part -> part.matches("\\d{1,9}")),
        "its shape is impossible");
    return parts.stream().map(Integer::valueOf).toList();
  }
}
