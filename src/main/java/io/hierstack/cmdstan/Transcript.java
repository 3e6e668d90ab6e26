package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.internal.strings.Text;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The first and last lines of a child's stream, in bounded memory however much it prints. */
final class Transcript extends OutputStream {
  private static final int LINES_AT_EACH_END = 200;
  private static final int LONGEST_LINE = 2000;
  private static final Pattern TERMINAL_CODES =
      Pattern.compile("\\e\\[[0-9;]*[A-Za-z]|[\\p{Cc}&&[^\\t]]");

  private final Consumer<String> listener;
  private final byte[] pending = new byte[LONGEST_LINE];
  private final List<String> first = new ArrayList<>();
  private final Deque<String> last = new ArrayDeque<>();
  private int pendingLength;
  private long omitted;

  Transcript(Consumer<String> listener) {
    this.listener = listener;
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      if (bytes[i] == '\n') {
        endLine();
      } else if (pendingLength < LONGEST_LINE) {
        pending[pendingLength++] = bytes[i];
      }
    }
  }

  synchronized List<String> lines() {
    if (pendingLength > 0) {
      endLine();
    }
    List<String> lines = new ArrayList<>(first);
    if (omitted > 0) {
      lines.add("[" + Text.count(omitted, "line") + " left out]");
    }
    lines.addAll(last);
    return lines.stream().map(line -> TERMINAL_CODES.matcher(line).replaceAll("")).toList();
  }

  private void endLine() {
    String line = new String(pending, 0, pendingLength, UTF_8);
    pendingLength = 0;
    if (first.size() < LINES_AT_EACH_END) {
      first.add(line);
    } else {
      last.add(line);
    }
    if (last.size() > LINES_AT_EACH_END) {
      last.remove();
      omitted++;
    }
    listener.accept(line);
  }
}
