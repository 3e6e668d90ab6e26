package io.hierstack.encoding;

import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Strict reading of a saved fit's JSON. It throws {@link IllegalArgumentException} at anything
 * missing or of the wrong type.
 */
public final class SavedJson {
  private SavedJson() {}

  /** An ordered map from alternating keys and values. */
  public static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> json = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      json.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return json;
  }

  public static double number(JsonValue parent, String key) {
    return number(parent.required(key));
  }

  public static String string(JsonValue parent, String key) {
    return string(parent.required(key));
  }

  public static <T extends Enum<T>> T constant(T[] constants, JsonValue json, String key) {
    String name = string(json, key);
    return Arrays.stream(constants)
        .filter(constant -> Text.label(constant).equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no " + key + " '" + name + "'"));
  }

  public static List<String> strings(JsonValue array) {
    return items(array).stream().map(SavedJson::string).toList();
  }

  public static double[] numbers(JsonValue array) {
    return items(array).stream().mapToDouble(SavedJson::number).toArray();
  }

  static double[][] matrix(JsonValue rows) {
    double[][] matrix = items(rows).stream().map(SavedJson::numbers).toArray(double[][]::new);
    for (double[] row : matrix) {
      expect(row.length == matrix[0].length, "rows of one length", rows);
    }
    return matrix;
  }

  public static void expect(boolean holds, String wanted, JsonValue found) {
    if (!holds) {
      String text = found.toString();
      throw new IllegalArgumentException(
          "expected " + wanted + " but found " + text.substring(0, Math.min(text.length(), 40)));
    }
  }

  private static double number(JsonValue node) {
    expect(node.isNumber() && Double.isFinite(node.asDouble()), "a number", node);
    return node.asDouble();
  }

  private static String string(JsonValue node) {
    expect(node.isTextual(), "text", node);
    return node.asText();
  }

  private static List<JsonValue> items(JsonValue array) {
    expect(array.isArray(), "a list", array);
    return array.valueStream().toList();
  }
}
