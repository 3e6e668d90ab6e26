package io.hierstack.common;

import java.util.Locale;

/** A failure whose message is written for the user: what went wrong, and what to try next. */
public class HierstackException extends RuntimeException {
  public HierstackException(String message) {
    super(message);
  }

  public HierstackException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A failure whose message is a {@link String#format} template, the same in every locale. */
  public static HierstackException of(String template, Object... values) {
    return new HierstackException(format(template, values));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
