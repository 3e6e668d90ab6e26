package io.hierstack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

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
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Writes files under temporary names and then renames them into place, so that a failure or an
 * interrupt leaves every destination as it was.
 */
public final class AtomicOutput {
  /** Fills the temporary file or folder that it is given. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Path temporary) throws IOException;
  }

  private static final String PARTIAL = "partial";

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
    files(Map.of(target, content), replace);
  }

  /** Writes all of these files, or none of them. */
  public static void files(Map<Path, Content> contents, boolean replace) {
    contents.keySet().forEach(target -> checkFile(target, replace));
    Map<Path, Path> staged = new LinkedHashMap<>();
    try {
      contents.forEach((target, content) -> writing(target, path -> stage(path, content, staged)));
      Parallel.checkInterrupt();
      contents.keySet().forEach(target -> checkFile(target, replace));
      if (!staged.isEmpty()) {
        writing(contents.keySet().iterator().next(), first -> commit(staged, staged.keySet()));
      }
    } finally {
      staged.values().forEach(AtomicOutput::deleteQuietly);
    }
  }

  /** Text in UTF-8, gzipped if the name of its target ends in .gz. */
  public static Content text(Path target, Consumer<Appendable> content) {
    return temporary -> {
      try (OutputStream file = Files.newOutputStream(temporary);
          OutputStream bytes = target.toString().endsWith(".gz") ? new QuickGzip(file) : file;
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
        content.accept(out);
      }
    };
  }

  /**
   * Refuses at once a folder that {@link #directory} would refuse.
   *
   * @param markers the names of files that, together, only folders of this kind hold; any other
   *     folder with files in it is never written to
   */
  public static void checkDirectory(Path target, boolean replace, List<String> markers) {
    if (!Files.exists(target) || isEmptyDirectory(target)) {
      return;
    }
    for (String marker : markers) {
      if (!Files.isRegularFile(target.resolve(marker))) {
        throw InputException.of(
            "%s exists and is not output of this kind (it has no %s), so not even --force"
                + " replaces it. Choose another --out.",
            target, marker);
      }
    }
    if (!replace) {
      throw exists(target);
    }
  }

  /** Refuses to replace a file that was not written as part of this kind of output. */
  public static void checkOwn(Path file, Predicate<Path> isOwn) {
    if (Files.exists(file, NOFOLLOW_LINKS) && (Files.isDirectory(file) || !isOwn.test(file))) {
      throw new InputException(
          file
              + " is in the way and is not hierstack's, so not even --force"
              + " replaces it. Move it, or choose another --out.");
    }
  }

  /** As the next method, for output whose only files are its markers. */
  public static void directory(
      Path target, boolean replace, List<String> markers, Content content) {
    directory(target, replace, markers, file -> false, content);
  }

  /**
   * Writes all the files of a folder, or none. The files of the earlier output go, and all others
   * stay.
   *
   * @param isOwn whether a file in the folder, other than a marker, belongs to the earlier output
   */
  public static void directory(
      Path target, boolean replace, List<String> markers, Predicate<Path> isOwn, Content content) {
    checkDirectory(target, replace, markers);
    Path temporary =
        hidden(Files.exists(target) ? target.resolve("files") : absolute(target), PARTIAL);
    try {
      writing(
          target,
          folder -> {
            Files.createDirectories(temporary);
            content.writeTo(temporary);
            Parallel.checkInterrupt();
            checkDirectory(folder, replace, markers);
            if (Files.exists(folder)) {
              merge(temporary, folder, markers, isOwn);
            } else {
              Files.move(temporary, absolute(folder), ATOMIC_MOVE);
            }
          });
    } finally {
      deleteQuietly(temporary);
    }
  }

  /** Deletes what it can of a file or a tree; links are removed, not followed. */
  public static void deleteQuietly(Path root) {
    if (!Files.exists(root, NOFOLLOW_LINKS)) {
      return;
    }
    try (Stream<Path> tree = Files.walk(root)) {
      tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // Leftover scratch files must not hide the result or the first failure.
    }
  }

  private static void writing(Path target, Content work) {
    try {
      work.writeTo(target);
    } catch (IOException | UncheckedIOException e) {
      Parallel.checkInterrupt();
      throw cannotWrite(target, e);
    }
  }

  private static void stage(Path target, Content content, Map<Path, Path> staged)
      throws IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      // A pipe or a device, such as /dev/stdout, must not be renamed over.
      content.writeTo(target);
      return;
    }
    Path destination = Files.exists(target) ? target.toRealPath() : absolute(target);
    Path parent = destination.getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    Path temporary = hidden(destination, PARTIAL);
    if (staged.putIfAbsent(destination, temporary) != null) {
      throw new InputException("Two outputs name the file " + target + ". Give each its own.");
    }
    content.writeTo(temporary);
  }

  /** Markers leave first and arrive last, so that a crash leaves nothing that looks whole. */
  private static void merge(Path fresh, Path folder, List<String> markers, Predicate<Path> isOwn)
      throws IOException {
    Predicate<Path> isMarker = file -> markers.contains(String.valueOf(file.getFileName()));
    Comparator<Path> markersLast = Comparator.comparing(isMarker::test);
    List<Path> old =
        entries(folder, markersLast.reversed()).stream()
            .filter(file -> Files.isRegularFile(file) && isMarker.or(isOwn).test(file))
            .toList();
    Map<Path, Path> staged = new LinkedHashMap<>();
    entries(fresh, markersLast).forEach(f -> staged.put(folder.resolve(f.getFileName()), f));
    staged.keySet().forEach(file -> checkOwn(file, old::contains));
    commit(staged, old);
  }

  /** Sets the old files aside and renames the staged ones into place, or undoes every move. */
  private static void commit(Map<Path, Path> staged, Collection<Path> old) throws IOException {
    Map<Path, Path> moves = new LinkedHashMap<>();
    // One rename replaces a single file, with no moment at which it is missing.
    if (staged.size() > 1 || !staged.keySet().containsAll(old)) {
      old.stream().filter(Files::exists).forEach(file -> moves.put(file, hidden(file, "old")));
    }
    List<Path> setAside = List.copyOf(moves.values());
    staged.forEach((destination, temporary) -> moves.put(temporary, destination));
    Deque<Map.Entry<Path, Path>> done = new ArrayDeque<>();
    try {
      for (Map.Entry<Path, Path> move : moves.entrySet()) {
        Files.move(move.getKey(), move.getValue(), ATOMIC_MOVE);
        done.push(move);
      }
    } catch (IOException e) {
      for (Map.Entry<Path, Path> move : done) {
        Files.move(move.getValue(), move.getKey(), ATOMIC_MOVE);
      }
      throw e;
    }
    setAside.forEach(AtomicOutput::deleteQuietly);
  }

  private static List<Path> entries(Path folder, Comparator<Path> order) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted(order).toList();
    }
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  /** The name ends like the destination's, so that writers can go by the extension. */
  private static Path hidden(Path destination, String role) {
    String unique = Integer.toHexString(ThreadLocalRandom.current().nextInt());
    return destination.resolveSibling("." + role + "-" + unique + "-" + destination.getFileName());
  }

  private static boolean isEmptyDirectory(Path path) {
    String[] entries = path.toFile().list((folder, name) -> !name.startsWith("." + PARTIAL + "-"));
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
