package io.hierstack.internal.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON from maps, lists, arrays, numbers, booleans and strings. JSON has no infinity, so it becomes
 * the string "Inf" or "-Inf" (which Stan reads too), and NaN, an undefined figure, becomes null.
 */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  private Json() {}

  public static String write(Object value) {
    return write(value, true);
  }

  public static String writeCompact(Object value) {
    return write(value, false);
  }

  public static JsonNode read(String text) throws JsonProcessingException {
    return new ObjectMapper().readTree(text);
  }

  /** As maps and lists, which is how a weigher's file gives the same content. */
  public static JsonValue readPlain(String text) throws JsonProcessingException {
    return new JsonValue(new ObjectMapper().readValue(text, Object.class));
  }

  /** A file's JSON, or a missing node if the file is absent or damaged. */
  public static JsonNode readOrMissing(Path file) {
    try {
      return new ObjectMapper().readTree(file.toFile());
    } catch (IOException unreadable) {
      return MissingNode.getInstance();
    }
  }

  // Streams, because setting up an ObjectMapper takes a noticeable share of a short command.
  private static String write(Object value, boolean pretty) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(pretty ? json.useDefaultPrettyPrinter() : json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Iterable<?> items && !(value instanceof Path)) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value != null && value.getClass().isArray()) {
      json.writeStartArray();
      for (int i = 0; i < Array.getLength(value); i++) {
        write(json, Array.get(value, i));
      }
      json.writeEndArray();
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      json.writeString(number.isNaN() ? null : number > 0 ? "Inf" : "-Inf");
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else {
      json.writeString(value.toString());
    }
  }
}
