package io.hierstack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Text files that ship inside the jar. */
public final class Resources {
  private Resources() {}

  /** This release of hierstack. */
  public static String version() {
    return text("internal/version.txt").strip();
  }

  /** The resource at a path below {@code io/hierstack}. */
  public static String text(String path) {
    try (InputStream in = Resources.class.getResourceAsStream("/io/hierstack/" + path)) {
      if (in == null) {
        throw new IllegalStateException("The jar lacks " + path);
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
