package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Fetches an archive over HTTP.
 *
 * @param patience how long it may go without a byte arriving
 */
record Download(URI address, Duration patience) {
  private static final int OK = 200;
  private static final int NOT_FOUND = 404;
  private static final int MILLIS_BETWEEN_LOOKS = 100;

  void to(Path file, Progress progress) {
    AtomicLong size = new AtomicLong();
    BodyHandler<Path> saving =
        response -> {
          size.set(response.headers().firstValueAsLong("Content-Length").orElse(0));
          return response.statusCode() == OK
              ? BodySubscribers.ofFile(file)
              : BodySubscribers.replacing(file);
        };
    Future<HttpResponse<Path>> transfer =
        HttpClient.newBuilder()
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build()
            .sendAsync(HttpRequest.newBuilder(address).build(), saving);
    try {
      int status = watch(transfer, file, size, progress).statusCode();
      if (status == NOT_FOUND) {
        throw new InputException("There is no " + address + ". Check the version or the address.");
      }
      if (status != OK) {
        throw failure("the server answered with status " + status);
      }
    } catch (ExecutionException e) {
      throw failure(String.valueOf(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      transfer.cancel(true);
    }
  }

  private <T> T watch(Future<T> transfer, Path file, AtomicLong size, Progress progress)
      throws ExecutionException, InterruptedException {
    long received = 0;
    Deadline stall = Deadline.after(patience);
    while (stall.nanosLeft() > 0) {
      try {
        return transfer.get(MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        long length = file.toFile().length();
        if (length > received) {
          received = length;
          stall = Deadline.after(patience);
          if (size.get() > 0) {
            progress.report("Downloading", received, size.get());
          }
        }
      }
    }
    throw failure("nothing arrived for " + patience.toSeconds() + " s");
  }

  private HierstackException failure(String reason) {
    return HierstackException.of(
        "Cannot download %s: %s. Try again, or fetch it by other means and pass --from FILE.",
        address, reason);
  }
}
