package io.hierstack.cmdstan;

import java.util.List;
import java.util.stream.Collectors;

/** How a child process ended, with the first and last lines that it printed. */
record Outcome(int status, List<String> out, List<String> err) {
  private static final int LINES_QUOTED = 15;
  private static final int LONGEST_QUOTED = 400;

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
