package io.hierstack.internal.io;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A view of nested maps, lists, arrays, numbers, booleans and strings, whether they came from JSON
 * or from a weigher's file. It needs no library, so a weigher opens without one.
 *
 * @param plain null for JSON's null, and for a part that is not there
 */
public record JsonValue(@Nullable Object plain) implements Iterable<JsonValue> {
  public static final JsonValue MISSING = new JsonValue(null);

  /** The value of a key, or {@link #MISSING}. */
  public JsonValue path(String key) {
    return plain instanceof Map<?, ?> map ? new JsonValue(map.get(key)) : MISSING;
  }

  /** An item of a list, or {@link #MISSING}. */
  public JsonValue path(int index) {
    return valueStream().skip(index).findFirst().orElse(MISSING);
  }

  public Optional<JsonValue> optional(String key) {
    return Optional.of(path(key)).filter(value -> !value.isMissing());
  }

  public boolean has(String key) {
    return !path(key).isMissing();
  }

  /** Throws {@link IllegalArgumentException} if there is no such key. */
  public JsonValue required(String key) {
    return path(key).present("'" + key + "'");
  }

  /** Throws {@link IllegalArgumentException} if there is no such item. */
  public JsonValue required(int index) {
    return path(index).present("item " + index + " of a list");
  }

  /** A map's values by key, in order; empty for anything else. */
  public Map<String, JsonValue> fields() {
    Map<String, JsonValue> fields = new LinkedHashMap<>();
    if (plain instanceof Map<?, ?> map) {
      map.forEach((key, value) -> fields.put(String.valueOf(key), new JsonValue(value)));
    }
    return fields;
  }

  /** A list's items; empty for anything else. */
  public Stream<JsonValue> valueStream() {
    Object array = plain;
    if (array != null && array.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(array))
          .mapToObj(i -> new JsonValue(Array.get(array, i)));
    }
    return (array instanceof Collection<?> items ? items : List.of()).stream().map(JsonValue::new);
  }

  @Override
  public Iterator<JsonValue> iterator() {
    return valueStream().iterator();
  }

  public int size() {
    return (int) valueStream().count();
  }

  public boolean isMissing() {
    return plain == null;
  }

  public boolean isArray() {
    return plain instanceof Collection || (plain != null && plain.getClass().isArray());
  }

  public boolean isNumber() {
    return plain instanceof Number;
  }

  public boolean isTextual() {
    return plain instanceof String;
  }

  /** Empty if the value is missing. */
  public String asText() {
    return plain == null ? "" : plain.toString();
  }

  /** NaN for anything but a number. */
  public double asDouble() {
    return plain instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** Zero for anything but a number. */
  public int asInt() {
    return (int) asDouble();
  }

  public boolean asBoolean() {
    return plain instanceof Boolean truth && truth;
  }

  @Override
  public String toString() {
    return isArray() ? valueStream().toList().toString() : String.valueOf(plain);
  }

  private JsonValue present(String name) {
    if (isMissing()) {
      throw new IllegalArgumentException(name + " is missing");
    }
    return this;
  }
}
