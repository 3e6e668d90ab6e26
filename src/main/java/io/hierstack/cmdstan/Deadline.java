package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A time limit that several processes share. */
record Deadline(long startNanos, long allowedNanos) {
  static final Duration UNLIMITED = Duration.ofNanos(Long.MAX_VALUE);

  static Deadline after(Duration limit) {
    return new Deadline(System.nanoTime(), TimeUnit.NANOSECONDS.convert(limit));
  }

  long nanosLeft() {
    return allowedNanos - (System.nanoTime() - startNanos);
  }

  HierstackException passed() {
    return HierstackException.of(
        "CmdStan did not finish within %s s and was stopped. Raise the timeout, or ask for"
            + " fewer draws.",
        BigDecimal.valueOf(allowedNanos, 9).stripTrailingZeros().toPlainString());
  }
}
