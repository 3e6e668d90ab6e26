package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Fetches an archive over HTTP.
 *
 * @param patience how long it may go without a byte arriving
 */
record Download(URI address, Duration patience) {
  private static final int PART_BYTES = 1 << 16;

  void to(Path file, Progress progress) {
    try {
      HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
      connection.setConnectTimeout((int) patience.toMillis());
      connection.setReadTimeout((int) patience.toMillis());
      int status = connection.getResponseCode();
      String moved = String.valueOf(connection.getHeaderField("Location"));
      if (status == HttpURLConnection.HTTP_OK) {
        save(connection, file, progress);
      } else if (status == HttpURLConnection.HTTP_NOT_FOUND) {
        throw new InputException("There is no " + address + ". Check the version or the address.");
      } else if (moved.startsWith("https:") && address.getScheme().equalsIgnoreCase("http")) {
        // Java follows a redirect by itself only if the protocol stays the same.
        new Download(URI.create(moved), patience).to(file, progress);
      } else {
        throw failure("the server answered with status " + status);
      }
    } catch (SocketTimeoutException e) {
      throw failure("nothing arrived for " + patience.toSeconds() + " s");
    } catch (IOException e) {
      throw failure(e.toString());
    }
  }

  private static void save(HttpURLConnection connection, Path file, Progress progress)
      throws IOException {
    long size = connection.getContentLengthLong();
    long received = 0;
    try (InputStream in = connection.getInputStream();
        OutputStream out = Files.newOutputStream(file)) {
      for (byte[] part = in.readNBytes(PART_BYTES);
          part.length > 0;
          part = in.readNBytes(PART_BYTES)) {
        Parallel.checkInterrupt();
        out.write(part);
        received += part.length;
        if (size > 0) {
          progress.report("Downloading", received, size);
        }
      }
    }
    if (received < size) {
      throw new IOException("the connection broke");
    }
  }

  private HierstackException failure(String reason) {
    return HierstackException.of(
        "Cannot download %s: %s. Try again, or fetch it by other means and pass --from FILE.",
        address, reason);
  }
}
