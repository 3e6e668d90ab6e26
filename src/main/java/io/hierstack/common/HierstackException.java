package io.hierstack.common;

import java.util.Locale;

/** A failure whose message is written for the user: what went wrong, and what to try next. */
public class HierstackException extends RuntimeException {
  /** Takes a message that says what failed and what to do about it. */
  public HierstackException(String message) {
    super(message);
  }

  /** The same, with the failure that led to it. */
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
