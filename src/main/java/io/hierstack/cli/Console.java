package io.hierstack.cli;

import io.hierstack.common.Progress;
import io.hierstack.internal.Json;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Where a command speaks: results on standard output, all else on standard error. */
final class Console implements AutoCloseable {
  private final PrintWriter out;
  private final ProgressDisplay display;
  private final boolean json;
  private final Set<String> warned = new HashSet<>();

  Console(PrintWriter out, PrintWriter err, boolean json, boolean quiet) {
    this.out = out;
    this.display = new ProgressDisplay(err, quiet);
    this.json = json;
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

  void printJson(Map<String, ?> result) {
    print(Json.write(result));
  }

  Progress progress() {
    return display;
  }

  void note(String message) {
    display.note(message);
  }

  /** Shows each distinct warning once. */
  void warn(String message) {
    if (warned.add(message)) {
      display.line("warning: " + message);
    }
  }

  void warn(Collection<String> messages) {
    messages.forEach(this::warn);
  }

  @Override
  public void close() {
    display.close();
  }
}
