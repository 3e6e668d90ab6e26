package io.hierstack.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.formats.Format;
import io.hierstack.formats.Input;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes a user's file. A byte-order mark is obeyed and dropped. */
public final class TextInput {
  private TextInput() {}

  /** For a file in which a guessed encoding is not worth a warning, such as one of numbers. */
  public static Reader decode(Input input) throws IOException {
    return decode(input, null, warning -> {});
  }

  /** The declared encoding is of a file with no byte-order mark; if null, it is detected. */
  public static Reader decode(Input input, @Nullable Charset declared, Consumer<String> warnings)
      throws IOException {
    if (input.format() != Format.TEXT) {
      throw new InputException(
          input.name() + " is " + input.format().description() + ", not text.");
    }
    InputStream bytes = input.stream();
    String head = input.peek();
    if (head.startsWith("\357\273\277")) {
      bytes.skipNBytes(3);
      return new InputStreamReader(bytes, UTF_8);
    }
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return new InputStreamReader(bytes, Charset.forName("UTF-32"));
    }
    if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
      bytes.skipNBytes(2);
      return new InputStreamReader(bytes, head.charAt(0) == '\377' ? UTF_16LE : UTF_16BE);
    }
    if (declared != null) {
      return new InputStreamReader(bytes, declared);
    }
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
      controls += head.charAt(i) < ' ' && "\t\n\r\33".indexOf(head.charAt(i)) < 0 ? 1 : 0;
    }
    // In UTF-16, every other byte of digits and Latin letters is zero.
    if (Math.abs(zeros[0] - zeros[1]) > head.length() / 4) {
      return new InputStreamReader(bytes, zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE);
    }
    if (controls > 1 + head.length() / 20) {
      throw new InputException(
          input.name()
              + " is not a text file, nor of any other kind that is read. Export it as CSV.");
    }
    return new Utf8OrLegacyReader(bytes, input.name(), warnings);
  }
}
