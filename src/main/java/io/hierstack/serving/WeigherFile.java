package io.hierstack.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.hierstack.common.InputException;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.SavedJson;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.saving.SavedModel;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * A weigher's saved form, big-endian: eight bytes of magic, the version, the lengths of the two
 * parts, a JSON header, the draws as doubles by column, and a CRC-32 of both parts. It names no
 * class.
 */
public final class WeigherFile {
  private static final byte[] MAGIC = "HSWEIGH\n".getBytes(UTF_8);
  private static final int VERSION = 1;
  private static final int MOST_BYTES = 256 << 20;

  private WeigherFile() {}

  public static void write(ServedFit served, OutputStream target) throws IOException {
    Draws draws = served.fit().predictor().draws();
    Map<String, Object> json = SavedModel.toJson(served.fit());
    json.put("draw_columns", draws.names());
    json.put("mean_error", served.meanError());
    json.put("largest_error", served.largestError());
    byte[] header = Json.writeCompact(json).getBytes(UTF_8);
    long size = (long) Double.BYTES * draws.size() * draws.names().size();
    requireFit(header.length, size);
    ByteBuffer values = ByteBuffer.allocate((int) size);
    draws.names().forEach(name -> Arrays.stream(draws.column(name)).forEach(values::putDouble));
    byte[] body = new byte[(int) size];
    values.get(0, body);

    DataOutputStream out = new DataOutputStream(target);
    out.write(MAGIC);
    out.writeInt(VERSION);
    out.writeInt(header.length);
    out.writeInt(body.length);
    out.write(header);
    out.write(body);
    out.writeInt(checksum(header, body));
    out.flush();
  }

  /** Reads one weigher and no byte more. */
  public static ServedFit read(InputStream source) throws IOException {
    DataInputStream in = new DataInputStream(source);
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new InputException(
          "This is not a weigher. Make one with 'hierstack export', or with Weigher.write.");
    }
    try {
      int version = in.readInt();
      if (version != VERSION) {
        throw InputException.of(
            "This weigher has format %d, and this hierstack reads format %d. Upgrade hierstack.",
            version, VERSION);
      }
      int headerSize = in.readInt();
      int bodySize = in.readInt();
      requireFit(Integer.toUnsignedLong(headerSize), Integer.toUnsignedLong(bodySize));
      // These allocate only as bytes arrive, and a short read fails at the checksum.
      byte[] header = in.readNBytes(headerSize);
      byte[] body = in.readNBytes(bodySize);
      if (in.readInt() != checksum(header, body)) {
        throw damaged("its checksum is wrong");
      }
      return decode(header, body);
    } catch (EOFException e) {
      throw damaged("it ends early");
    }
  }

  private static ServedFit decode(byte[] header, byte[] body) {
    try {
      JsonValue json = Json.readPlain(new String(header, UTF_8));
      SavedModel saved = SavedModel.fromJson(json);
      List<String> names = SavedJson.strings(json.required("draw_columns"));
      int count = body.length / Double.BYTES / Math.max(1, names.size());
      SavedJson.expect(
          count <= ServedFit.MOST_DRAWS
              && saved.model().coefficientCount() <= (long) saved.model().logits() * names.size(),
          "a few draws of each coefficient",
          json.required("draw_columns"));
      double[][] columns = new double[names.size()][count];
      DoubleBuffer values = ByteBuffer.wrap(body).asDoubleBuffer();
      Arrays.stream(columns).forEach(values::get);
      Draws draws = Draws.of(names, new double[][][] {columns});
      return new ServedFit(
          ServedFit.withoutRows(
              saved.recipe(), saved.predictor(draws).serving(draws), saved.densityColumns()),
          SavedJson.number(json, "mean_error"),
          SavedJson.number(json, "largest_error"));
    } catch (JsonProcessingException
        | IllegalArgumentException
        | IllegalStateException
        | InputException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
  }

  private static void requireFit(long header, long body) {
    if (header + body > MOST_BYTES) {
      throw InputException.of(
          "A weigher may take %d MB, but this one needs %,d. It is damaged, or has too many cells.",
          MOST_BYTES >> 20, (header + body) >> 20);
    }
  }

  private static int checksum(byte[] header, byte[] body) {
    CRC32 crc = new CRC32();
    crc.update(header);
    crc.update(body);
    return (int) crc.getValue();
  }

  private static InputException damaged(String reason) {
    return new InputException("The weigher is damaged: " + reason + ". Export it again.");
  }
}
