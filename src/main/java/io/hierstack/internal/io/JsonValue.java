package io.hierstack.internal.io;

import io.hierstack.internal.strings.Text;
import java.lang.reflect.Array;
import java.util.Arrays;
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
 * or from a weigher's file. It needs no library, so a weigher opens without one. The methods that
 * take a key and give a type throw {@link IllegalArgumentException} at anything missing or of
 * another type.
 *
 * @param plain null for JSON's null, and for a part that is not there
 */
public record JsonValue(@Nullable Object plain) implements Iterable<JsonValue> {
  public static final JsonValue MISSING = new JsonValue(null);

  /** An ordered map from alternating keys and values, to be saved. */
  public static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> json = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      json.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return json;
  }

  public static void expect(boolean holds, String wanted, JsonValue found) {
    if (!holds) {
      String text = found.toString();
      throw new IllegalArgumentException(
          "expected " + wanted + " but found " + text.substring(0, Math.min(text.length(), 40)));
    }
  }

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

  public JsonValue required(String key) {
    return path(key).present("'" + key + "'");
  }

  public JsonValue required(int index) {
    return path(index).present("item " + index + " of a list");
  }

  public double number(String key) {
    return required(key).number();
  }

  public double[] numbers(String key) {
    return required(key).numbers();
  }

  public double[][] matrix(String key) {
    double[][] rows = required(key).items().map(JsonValue::numbers).toArray(double[][]::new);
    expect(
        Arrays.stream(rows).allMatch(r -> r.length == rows[0].length),
        "rows of one length",
        path(key));
    return rows;
  }

  public String string(String key) {
    return required(key).string();
  }

  public List<String> strings(String key) {
    return required(key).items().map(JsonValue::string).toList();
  }

  public <T extends Enum<T>> T constant(String key, T[] constants) {
    String name = string(key);
    return Arrays.stream(constants)
        .filter(constant -> Text.label(constant).equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no " + key + " '" + name + "'"));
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
  private Stream<JsonValue> valueStream() {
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

  /** Empty if the value is missing. */
  public String asText() {
    return plain == null ? "" : plain.toString();
  }

  /** NaN for anything but a number. */
  public double asDouble() {
    return plain instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public boolean asBoolean() {
    return plain instanceof Boolean truth && truth;
  }

  @Override
  public String toString() {
    return isArray() ? valueStream().toList().toString() : String.valueOf(plain);
  }

  private double number() {
    expect(Double.isFinite(asDouble()), "a number", this);
    return asDouble();
  }

  private double[] numbers() {
    return items().mapToDouble(JsonValue::number).toArray();
  }

  private String string() {
    expect(plain instanceof String, "text", this);
    return asText();
  }

  private Stream<JsonValue> items() {
    expect(isArray(), "a list", this);
    return valueStream();
  }

  private JsonValue present(String name) {
    if (isMissing()) {
      throw new IllegalArgumentException(name + " is missing");
    }
    return this;
  }
}
