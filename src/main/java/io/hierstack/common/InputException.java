package io.hierstack.common;

/** Wrong arguments or input. The message names the place (file, row, column) and a remedy. */
public final class InputException extends HierstackException {
  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
