package io.hierstack.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.internal.io.JsonValue;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes in binary the same maps, lists and arrays that a fit saves as JSON. Each value is a letter
 * for its type and then its content; text, lists and maps start with their length.
 */
final class PlainCodec {
  private PlainCodec() {}

  static void write(JsonValue value, DataOutput out) throws IOException {
    if (value.plain() instanceof Map<?, ?> map) {
      start('M', map.size(), out);
      for (Map.Entry<String, JsonValue> field : value.fields().entrySet()) {
        write(new JsonValue(field.getKey()), out);
        write(field.getValue(), out);
      }
    } else if (value.isArray()) {
      start('L', value.size(), out);
      for (JsonValue item : value) {
        write(item, out);
      }
    } else if (value.plain() instanceof Number) {
      out.writeByte('D');
      out.writeDouble(value.asDouble());
    } else if (value.isMissing() || value.plain() instanceof Boolean) {
      out.writeByte(value.isMissing() ? 'N' : value.asBoolean() ? 'T' : 'F');
    } else {
      byte[] text = value.asText().getBytes(UTF_8);
      start('S', text.length, out);
      out.write(text);
    }
  }

  /** Nothing is allocated for a length until the bytes that it counts have been found. */
  static @Nullable Object read(ByteBuffer in) {
    byte type = in.get();
    int length = type == 'M' || type == 'L' || type == 'S' ? in.getInt() : 0;
    if (length < 0 || length > in.remaining()) {
      throw new IllegalArgumentException("a length is wrong");
    }
    switch (type) {
      case 'M' -> {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (int i = 0; i < length; i++) {
          map.put(String.valueOf(read(in)), read(in));
        }
        return map;
      }
      case 'L' -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (items.size() < length) {
          items.add(read(in));
        }
        return items;
      }
      case 'S' -> {
        byte[] text = new byte[length];
        in.get(text);
        return new String(text, UTF_8);
      }
      case 'D' -> {
        return in.getDouble();
      }
      default -> {
        return type == 'N' ? null : type == 'T';
      }
    }
  }

  private static void start(char type, int length, DataOutput out) throws IOException {
    out.writeByte(type);
    out.writeInt(length);
  }
}
