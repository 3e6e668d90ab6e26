package io.hierstack.saving;

import io.hierstack.common.Warning;
import io.hierstack.internal.io.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Warnings in a manifest: lists of messages, whose codes are under {@code typed_warnings}. */
final class SavedWarnings {
  private SavedWarnings() {}

  static List<Map<String, Object>> toJson(List<Warning> warnings) {
    return warnings.stream().map(Warning::toMap).toList();
  }

  /** The warnings whose messages a key lists. Format 1 has no codes. */
  static List<Warning> read(JsonValue manifest, String key) {
    Map<String, Warning> typed = new HashMap<>();
    for (JsonValue json : manifest.path("typed_warnings")) {
      List<Integer> rows = new ArrayList<>();
      json.required("rows").forEach(row -> rows.add((int) row.asDouble() - 1));
      String message = json.string("message");
      typed.put(message, new Warning(json.string("code"), message, rows, json.strings("models")));
    }
    return manifest.strings(key).stream()
        .map(message -> typed.getOrDefault(message, Warning.Kind.OTHER.saying(message)))
        .toList();
  }
}
