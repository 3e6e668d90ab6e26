package io.hierstack.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.blending.CompiledFit;
import io.hierstack.common.InputException;
import io.hierstack.draws.Draws;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.JsonValue;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * A weigher's saved form, big-endian: eight bytes of magic, the format, the lengths of the two
 * parts, a header, the draws as doubles by column, and a CRC-32 of both parts. It names no class.
 * The header is JSON in format 1. In format 2 it is a deflated {@link PlainCodec}.
 */
public final class WeigherFile {
  private static final byte[] MAGIC = "HSWEIGH\n".getBytes(UTF_8);
  private static final int FORMAT = 2;
  private static final int MOST_BYTES = 256 << 20;

  /** The bytes before the header. */
  private static final int START = MAGIC.length + 3 * Integer.BYTES;

  private WeigherFile() {}

  public static byte[] encode(ServedFit served) {
    Draws draws = served.fit().predictor().draws();
    Map<String, Object> json = served.fit().toJson();
    json.put("draw_columns", draws.names());
    json.put("mean_error", served.errors().mean());
    json.put("largest_error", served.errors().largest());
    json.put("blend_error", served.errors().blend());
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    try (var out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(header)))) {
      PlainCodec.write(new JsonValue(json), out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    long body = (long) Double.BYTES * draws.size() * draws.names().size();
    ByteBuffer file = ByteBuffer.allocate(fileSize(header.size(), body));
    file.put(MAGIC).putInt(FORMAT).putInt(header.size()).putInt((int) body);
    file.put(header.toByteArray());
    draws.names().forEach(name -> Arrays.stream(draws.column(name)).forEach(file::putDouble));
    return file.putInt(checksum(file.array())).array();
  }

  /** Reads one weigher's bytes and no more, and checks that they are whole. */
  public static byte[] take(InputStream in) throws IOException {
    byte[] start = in.readNBytes(START);
    if (!Arrays.equals(Arrays.copyOf(start, MAGIC.length), MAGIC)) {
      throw new InputException(
          "This is not a weigher. Make one with 'hierstack export', or with Weigher.write.");
    }
    if (start.length < START) {
      throw damaged("it ends early");
    }
    ByteBuffer numbers = ByteBuffer.wrap(start).position(MAGIC.length);
    int format = numbers.getInt();
    if (format < 1 || format > FORMAT) {
      throw InputException.of(
          "This weigher has format %d, and this hierstack reads formats up to %d. Upgrade hierstack.",
          format, FORMAT);
    }
    int size =
        fileSize(
            Integer.toUnsignedLong(numbers.getInt()), Integer.toUnsignedLong(numbers.getInt()));
    // This allocates only as bytes arrive.
    byte[] rest = in.readNBytes(size - START);
    if (rest.length < size - START) {
      throw damaged("it ends early");
    }
    ByteBuffer file = ByteBuffer.allocate(size).put(start).put(rest);
    if (file.getInt(size - Integer.BYTES) != checksum(file.array())) {
      throw damaged("its checksum is wrong");
    }
    return file.array();
  }

  /** Opens what {@link #encode} or {@link #take} gave. */
  public static ServedFit decode(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).position(MAGIC.length);
    int format = file.getInt();
    byte[] header = new byte[file.getInt()];
    int values = file.getInt() / Double.BYTES;
    file.get(header);
    try {
      JsonValue json = format == 1 ? Json.readPlain(new String(header, UTF_8)) : inflated(header);
      List<String> names = json.strings("draw_columns");
      int count = values / Math.max(1, names.size());
      JsonValue.expect(count <= Thinning.MOST_DRAWS, "a few draws", json.required("draw_columns"));
      double[][] columns = new double[names.size()][count];
      DoubleBuffer body = file.asDoubleBuffer();
      Arrays.stream(columns).forEach(body::get);
      Draws draws = Draws.of(names, new double[][][] {columns});
      CompiledFit fit = CompiledFit.fromJson(json, draws);
      return new ServedFit(
          fit.with(
              fit.predictor().serving(fit.predictor().model(), draws), fit.calibration().get()),
          new ServedFit.Errors(
              json.number("mean_error"),
              json.number("largest_error"),
              json.path("blend_error").asDouble()));
    } catch (IOException
        | BufferUnderflowException
        | IllegalArgumentException
        | IllegalStateException
        | InputException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
  }

  private static JsonValue inflated(byte[] header) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(header))) {
      return new JsonValue(PlainCodec.read(ByteBuffer.wrap(in.readNBytes(MOST_BYTES))));
    }
  }

  private static int fileSize(long header, long body) {
    if (header + body > MOST_BYTES) {
      throw InputException.of(
          "A weigher may take %d MB, but this one needs %,d. It is damaged, or has too many cells.",
          MOST_BYTES >> 20, (header + body) >> 20);
    }
    return (int) (START + header + body + Integer.BYTES);
  }

  private static int checksum(byte[] file) {
    CRC32 crc = new CRC32();
    crc.update(file, START, file.length - START - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static InputException damaged(String reason) {
    return new InputException("The weigher is damaged: " + reason + ". Export it again.");
  }
}
