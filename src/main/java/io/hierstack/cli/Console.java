package io.hierstack.cli;

import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.internal.io.Json;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a command speaks: results on standard output, all else on standard error. */
class Console implements AutoCloseable {

  private final PrintWriter out;
  private final ProgressDisplay display;
  private final boolean json;
  private final Map<String, Warning> warned = new LinkedHashMap<>();
  private @Nullable Map<String, ?> result;

  Console(PrintWriter out, PrintWriter err, boolean json, boolean quiet) {
    this.out = out;
    this.display = new ProgressDisplay(err, quiet);
    this.json = json;
  }

  /** The table that an argument names, which on the command line is a file. */
  Table read(Path name, ReadOptions options) {
    return Table.read(name, options);
  }

  /** Whether the user asked for {@link #printJson} in place of tables. */
  boolean wantsJson() {
    return json;
  }

  /** Standard output, for CSV. */
  PrintWriter out() {
    display.close();
    return out;
  }

  void print(Object lines) {
    out().println(lines);
    out.flush();
  }

  /** Prints when the command ends, with every warning that was shown, before or after. */
  void printJson(Map<String, ?> result) {
    this.result = result;
  }

  Progress progress() {
    return display;
  }

  void note(String message) {
    display.note(message);
  }

  /** Shows each distinct message once. */
  void warn(Warning warning) {
    Warning earlier = warned.get(warning.message());
    if (earlier == null) {
      display.line("warning: " + warning.message());
    }
    if (earlier == null || earlier.kind() == Warning.Kind.OTHER) {
      warned.put(warning.message(), warning);
    }
  }

  void warnAll(Collection<Warning> warnings) {
    warnings.forEach(this::warn);
  }

  void warn(String message) {
    warn(Warning.Kind.OTHER.saying(message));
  }

  void warn(Collection<String> messages) {
    messages.forEach(this::warn);
  }

  /** Every warning so far, for a page to show. */
  List<Warning> warnings() {
    return List.copyOf(warned.values());
  }

  @Override
  public void close() {
    if (result != null) {
      print(Json.write(withWarnings(result)));
    }
    display.close();
  }

  private Map<String, Object> withWarnings(Map<String, ?> result) {
    if (result.get("warnings") instanceof Collection<?> own) {
      own.forEach(message -> warn(String.valueOf(message)));
    }
    Map<String, Object> whole = new LinkedHashMap<>(result);
    whole.put("warnings", Warning.messages(warnings()));
    whole.put("typed_warnings", warnings().stream().map(w -> typed(w, result)).toList());
    return whole;
  }

  /** A warning that only the result lists keeps the code that it has there. */
  private static Object typed(Warning warning, Map<String, ?> result) {
    if (warning.kind() == Warning.Kind.OTHER
        && result.get("typed_warnings") instanceof List<?> own) {
      for (Object entry : own) {
        if (entry instanceof Map<?, ?> map && warning.message().equals(map.get("message"))) {
          return map;
        }
      }
    }
    return warning.toMap();
  }
}
