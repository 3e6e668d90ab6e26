package io.hierstack.cmdstan;

import io.hierstack.common.InputException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes data and initial values in the JSON that CmdStan reads. */
public final class StanData {
  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");

  private StanData() {}

  /**
   * One variable a line, in the map's order.
   *
   * @param variables each an Integer, a Double, or an array or list of them to any depth; a matrix
   *     is an array of rows
   */
  public static String json(Map<String, ?> variables) {
    StringBuilder json = new StringBuilder("{");
    String separator = "\n  \"";
    for (Map.Entry<String, ?> variable : variables.entrySet()) {
      String name = variable.getKey();
      if (!IDENTIFIER.matcher(name).matches()) {
        throw new InputException(
            "'" + name + "' cannot name a Stan variable: use a letter, then letters, digits or _.");
      }
      append(json.append(separator).append(name).append("\": "), name, variable.getValue());
      separator = ",\n  \"";
    }
    return json.append("\n}\n").toString();
  }

  /** Returns the value's size in each dimension. */
  private static List<Integer> append(StringBuilder json, String name, @Nullable Object value) {
    if (value instanceof List<?> list) {
      return appendArray(json, name, list.toArray());
    }
    if (value != null && value.getClass().isArray()) {
      return appendArray(json, name, value);
    }
    if (value instanceof Double real) {
      json.append(Double.isFinite(real) ? real.toString() : "\"" + real + "\"");
    } else if (value instanceof Integer integer) {
      json.append(integer.intValue());
    } else {
      String found = value == null ? "null" : "a " + value.getClass().getSimpleName();
      throw new InputException(
          "Stan variable '" + name + "' holds " + found + ". Use int, double, or arrays of them.");
    }
    return List.of();
  }

  private static List<Integer> appendArray(StringBuilder json, String name, Object array) {
    int length = Array.getLength(array);
    List<Integer> inner = List.of();
    json.append('[');
    for (int i = 0; i < length; i++) {
      List<Integer> shape = append(json.append(i == 0 ? "" : ","), name, Array.get(array, i));
      if (i > 0 && !shape.equals(inner)) {
        throw InputException.of(
            "Stan variable '%s' is ragged: element %s has size %s, but the first has %s.",
            name, i + 1, shape, inner);
      }
      inner = shape;
    }
    json.append(']');
    List<Integer> shape = new ArrayList<>(inner);
    shape.add(0, length);
    return shape;
  }
}
