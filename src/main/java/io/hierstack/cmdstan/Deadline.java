package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A time limit that several processes share. */
record Deadline(long startNanos, long allowedNanos) {
  static final Duration UNLIMITED = Duration.ofNanos(Long.MAX_VALUE);
  static final Deadline NONE = after(UNLIMITED);

  static Deadline after(Duration limit) {
    return new Deadline(System.nanoTime(), TimeUnit.NANOSECONDS.convert(limit));
  }

  long nanosLeft() {
    return allowedNanos - (System.nanoTime() - startNanos);
  }

  /** Waits for a result, unless the time runs out or this thread is interrupted. */
  <T> T await(Future<T> result) throws ExecutionException {
    try {
      return result.get(nanosLeft(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (TimeoutException e) {
      throw HierstackException.of(
          "CmdStan did not finish within %s s and was stopped. Raise the timeout, or ask for fewer"
              + " draws.",
          BigDecimal.valueOf(allowedNanos, 9).stripTrailingZeros().toPlainString());
    }
  }
}
