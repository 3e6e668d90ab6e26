package io.hierstack.common;

/** A failure whose message is written for the user: what went wrong, and what to try next. */
public class HierstackException extends RuntimeException {
  public HierstackException(String message) {
    super(message);
  }

  public HierstackException(String message, Throwable cause) {
    super(message, cause);
  }
}
