package io.hierstack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Writes a file or a folder beside its destination and renames it into place, so that a failure or
 * an interrupt leaves the destination as it was.
 */
public final class AtomicOutput {
  /** Fills the temporary file or folder that it is given. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Path temporary) throws IOException;
  }

  private AtomicOutput() {}

  /** Refuses at once, before any long work, a file that {@link #file} would refuse. */
  public static void checkFile(Path target, boolean replace) {
    if (Files.isDirectory(target)) {
      throw new InputException(target + " is a folder. Name a file to write.");
    }
    if (Files.isRegularFile(target) && !replace) {
      throw exists(target);
    }
  }

  public static void file(Path target, boolean replace, Content content) {
    checkFile(target, replace);
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      // A pipe or a device, such as /dev/stdout, must not be renamed over.
      try {
        content.writeTo(target);
      } catch (IOException | UncheckedIOException e) {
        throw cannotWrite(target, e);
      }
      return;
    }
    stage(
        target,
        (temporary, destination) -> {
          content.writeTo(temporary);
          Parallel.checkInterrupt();
          checkFile(target, replace);
          Files.move(temporary, destination, StandardCopyOption.ATOMIC_MOVE);
        });
  }

  /** Writes a text file in UTF-8, gzipped if its name ends in .gz. */
  public static void text(Path target, boolean replace, Consumer<Appendable> content) {
    file(
        target,
        replace,
        temporary -> {
          try (OutputStream file = Files.newOutputStream(temporary);
              OutputStream bytes = target.toString().endsWith(".gz") ? new QuickGzip(file) : file;
              Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
            content.accept(out);
          }
        });
  }

  /**
   * Refuses at once a folder that {@link #directory} would refuse.
   *
   * @param markers the names of files that, together, only folders of this kind hold; any other
   *     folder with files in it is never replaced
   */
  public static void checkDirectory(Path target, boolean replace, List<String> markers) {
    if (!Files.exists(target) || isEmptyDirectory(target)) {
      return;
    }
    for (String marker : markers) {
      if (!Files.isRegularFile(target.resolve(marker))) {
        throw new InputException(
            Text.format(
                "%s exists and is not output of this kind (it has no %s), so not even --force"
                    + " replaces it. Choose another --out.",
                target, marker));
      }
    }
    if (!replace) {
      throw exists(target);
    }
  }

  public static void directory(
      Path target, boolean replace, List<String> markers, Content content) {
    checkDirectory(target, replace, markers);
    stage(
        target,
        (temporary, destination) -> {
          Files.createDirectory(temporary);
          content.writeTo(temporary);
          Parallel.checkInterrupt();
          checkDirectory(target, replace, markers);
          swap(temporary, destination);
        });
  }

  /** Deletes what it can of a file or a tree; links are removed, not followed. */
  public static void deleteQuietly(Path root) {
    if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (Stream<Path> tree = Files.walk(root)) {
      tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // Leftover scratch files must not hide the result or the first failure.
    }
  }

  private interface Staging {
    void run(Path temporary, Path destination) throws IOException;
  }

  private static void stage(Path target, Staging staging) {
    Path temporary = null;
    try {
      Path destination =
          Files.exists(target) ? target.toRealPath() : target.toAbsolutePath().normalize();
      Path parent = destination.getParent();
      if (parent != null && !Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      temporary = sibling(destination, "partial");
      staging.run(temporary, destination);
    } catch (IOException | UncheckedIOException e) {
      Parallel.checkInterrupt();
      throw cannotWrite(target, e);
    } finally {
      if (temporary != null) {
        deleteQuietly(temporary);
      }
    }
  }

  private static void swap(Path fresh, Path destination) throws IOException {
    if (!Files.exists(destination)) {
      Files.move(fresh, destination, StandardCopyOption.ATOMIC_MOVE);
      return;
    }
    Path old = sibling(destination, "old");
    Files.move(destination, old, StandardCopyOption.ATOMIC_MOVE);
    try {
      Files.move(fresh, destination, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Files.move(old, destination, StandardCopyOption.ATOMIC_MOVE);
      throw e;
    }
    deleteQuietly(old);
  }

  /** The name ends like the destination's, so that writers can go by the extension. */
  private static Path sibling(Path destination, String role) {
    String unique = Integer.toHexString(ThreadLocalRandom.current().nextInt());
    return destination.resolveSibling("." + role + "-" + unique + "-" + destination.getFileName());
  }

  private static boolean isEmptyDirectory(Path path) {
    String[] entries = path.toFile().list();
    return entries != null && entries.length == 0;
  }

  private static InputException exists(Path target) {
    return new InputException(target + " exists. Add --force to replace it, or choose another.");
  }

  private static HierstackException cannotWrite(Path target, Exception failure) {
    Throwable cause = failure instanceof UncheckedIOException e ? e.getCause() : failure;
    String reason =
        cause instanceof AccessDeniedException || cause == null
            ? "permission denied"
            : String.valueOf(cause.getMessage());
    return new HierstackException(
        Text.format(
            "Cannot write %s: %s. Check the folder's permissions and free space.", target, reason),
        failure);
  }

  /**
   * Numbers barely compress, so the default level saves a tenth of the size at several times the
   * cost.
   */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
