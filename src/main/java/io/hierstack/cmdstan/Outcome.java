package io.hierstack.cmdstan;

import io.hierstack.internal.strings.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How a child process ended, with the first and last lines that it printed. */
record Outcome(int status, List<String> out, List<String> err) {
  private static final int LINES_AT_EACH_END = 200;
  private static final int LONGEST_LINE = 2000;
  private static final Pattern TERMINAL_CODES =
      Pattern.compile("\\e\\[[0-9;]*[A-Za-z]|[\\p{Cc}&&[^\\t]]");
  private static final int LINES_QUOTED = 15;
  private static final int LONGEST_QUOTED = 400;

  /** Reads a child's stream to its end and closes it, in bounded memory however much it prints. */
  static List<String> firstAndLastLines(InputStream stream, Consumer<String> onLine)
      throws IOException {
    List<String> lines = new ArrayList<>();
    long omitted = 0;
    try (stream) {
      for (String line = nextLine(stream); line != null; line = nextLine(stream)) {
        onLine.accept(line);
        lines.add(line);
        if (lines.size() > 2 * LINES_AT_EACH_END) {
          lines.remove(LINES_AT_EACH_END);
          omitted++;
        }
      }
    }
    if (omitted > 0) {
      lines.add(LINES_AT_EACH_END, "[" + Text.count(omitted, "line") + " left out]");
    }
    return lines.stream().map(line -> TERMINAL_CODES.matcher(line).replaceAll("")).toList();
  }

  private static @Nullable String nextLine(InputStream stream) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = stream.read();
    for (; next >= 0 && next != '\n'; next = stream.read()) {
      if (line.size() < LONGEST_LINE) {
        line.write(next);
      }
    }
    return next < 0 && line.size() == 0 ? null : line.toString(StandardCharsets.UTF_8);
  }

  boolean succeeded() {
    return status == 0;
  }

  boolean mentions(String text) {
    return out.stream().anyMatch(line -> line.contains(text))
        || err.stream().anyMatch(line -> line.contains(text));
  }

  /** Its last words, to follow a message. */
  String lastWords() {
    return quote(err.stream().allMatch(String::isBlank) ? out : err);
  }

  /** The last few lines, each on a new, indented line. */
  static String quote(List<String> lines) {
    List<String> said = lines.stream().filter(line -> !line.isBlank()).toList();
    return said.stream()
        .skip(Math.max(0, said.size() - LINES_QUOTED))
        .map(line -> "\n  " + line.substring(0, Math.min(line.length(), LONGEST_QUOTED)))
        .collect(Collectors.joining());
  }
}
