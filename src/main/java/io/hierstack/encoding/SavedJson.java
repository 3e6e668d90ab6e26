package io.hierstack.encoding;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Strict reading of a saved fit's JSON. Like Jackson's {@code required}, it throws {@link
 * IllegalArgumentException} at anything missing or of the wrong type.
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

  public static double number(JsonNode parent, String key) {
    return number(parent.required(key));
  }

  public static String string(JsonNode parent, String key) {
    return string(parent.required(key));
  }

  public static List<String> strings(JsonNode array) {
    return items(array).stream().map(SavedJson::string).toList();
  }

  public static double[] numbers(JsonNode array) {
    return items(array).stream().mapToDouble(SavedJson::number).toArray();
  }

  static double[][] matrix(JsonNode rows) {
    double[][] matrix = items(rows).stream().map(SavedJson::numbers).toArray(double[][]::new);
    for (double[] row : matrix) {
      expect(row.length == matrix[0].length, "rows of one length", rows);
    }
    return matrix;
  }

  public static void expect(boolean holds, String wanted, JsonNode found) {
    if (!holds) {
      String text = found.toString();
      throw new IllegalArgumentException(
          "expected " + wanted + " but found " + text.substring(0, Math.min(text.length(), 40)));
    }
  }

  private static double number(JsonNode node) {
    expect(node.isNumber() && Double.isFinite(node.doubleValue()), "a number", node);
    return node.doubleValue();
  }

  private static String string(JsonNode node) {
    expect(node.isTextual(), "text", node);
    return node.textValue();
  }

  private static List<JsonNode> items(JsonNode array) {
    expect(array.isArray(), "a list", array);
    List<JsonNode> items = new ArrayList<>();
    array.forEach(items::add);
    return items;
  }
}
