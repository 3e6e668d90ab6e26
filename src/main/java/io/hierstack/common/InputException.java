package io.hierstack.common;

/** Wrong arguments or input. The message names the place (file, row, column) and a remedy. */
public final class InputException extends HierstackException {
  /** Takes a message that names the place of the mistake and a remedy. */
  public InputException(String message) {
    super(message);
  }

  /** The same, with the failure that showed the mistake. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A failure whose message is a {@link String#format} template, the same in every locale. */
  public static InputException of(String template, Object... values) {
    return new InputException(format(template, values));
  }
}
