package io.hierstack.common;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A doubt that a program can act on. A result lists them in {@code typedWarnings()}, and their
 * messages in {@code warnings()}; the JSON keys are {@code typed_warnings} and {@code warnings}.
 *
 * @param code the kind of doubt, such as {@code high-pareto-k}; it outlasts changes of wording
 * @param message the doubt and its remedy, for people
 * @param rows the rows concerned, counted from 0 here and from 1 in messages and JSON
 * @param models the models concerned
 */
public record Warning(String code, String message, List<Integer> rows, List<String> models) {
  public Warning {
    rows = List.copyOf(rows);
    models = List.copyOf(models);
  }

  /** A warning about no row or model in particular. */
  public static Warning of(String code, String message) {
    return new Warning(code, message, List.of(), List.of());
  }

  /** One warning of this kind for each message. */
  public static List<Warning> ofEach(String code, Collection<String> messages) {
    return messages.stream().map(message -> of(code, message)).toList();
  }

  public static List<String> messages(Collection<Warning> warnings) {
    return warnings.stream().map(Warning::message).toList();
  }

  public Warning inRows(int... concerned) {
    return new Warning(code, message, Arrays.stream(concerned).boxed().toList(), models);
  }

  public Warning forModels(List<String> concerned) {
    return new Warning(code, message, rows, concerned);
  }

  /** An element of {@code typed_warnings}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("code", code);
    map.put("message", message);
    map.put("rows", rows.stream().map(row -> row + 1).toList());
    map.put("models", models);
    return map;
  }
}
