package io.hierstack.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hierstack.common.InputException;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.threads.Parallel;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A user's file, opened, unpacked and recognised by its content. "-" is standard input. Pass any
 * {@link IOException}, from here or from a reader, to {@link #cannotRead}.
 */
public final class Input implements Closeable {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD = 512;

  private final Path path;
  private InputStream bytes;
  private Format format = Format.TEXT;
  private boolean isPacked;
  private @Nullable Path copy;

  private Input(Path path, InputStream raw) {
    this.path = path;
    this.bytes = new BufferedInputStream(raw, BUFFER);
  }

  public static Input open(Path path) throws IOException {
    return open(path, null);
  }

  /** The digest receives the file's own bytes as they are read; see {@link #drain}. */
  public static Input open(Path path, @Nullable MessageDigest digest) throws IOException {
    if (isFolder(path)) {
      throw new InputException(path + " is a folder. Name a file.");
    }
    InputStream raw = new Metered(isStandardInput(path) ? System.in : Files.newInputStream(path));
    Input input = new Input(path, digest == null ? raw : new DigestInputStream(raw, digest));
    try {
      input.recognise();
      return input;
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  /** What messages call the file. */
  public static String name(Path path) {
    return isStandardInput(path) ? "standard input" : path.toString();
  }

  public static boolean isFolder(Path path) {
    return !isStandardInput(path) && Files.isDirectory(path);
  }

  public static InputException cannotRead(Path path, IOException failure) {
    Parallel.checkInterrupt();
    String problem;
    try {
      throw failure;
    } catch (NoSuchFileException e) {
      problem = "there is no such file. Check the path.";
    } catch (AccessDeniedException e) {
      problem = "permission denied.";
    } catch (ZipException | EOFException e) {
      problem = new FormatException(e).getMessage();
    } catch (FormatException e) {
      problem = e.getMessage();
    } catch (IOException e) {
      problem = e.getMessage() + ".";
    }
    return new InputException("Cannot read " + name(path) + ": " + problem, failure);
  }

  public String name() {
    return name(path);
  }

  public Format format() {
    return format;
  }

  /** The unpacked bytes from the start, to be read once. Not for use after {@link #file}. */
  public InputStream stream() {
    return bytes;
  }

  /** The next bytes of the {@link #stream}, one character each. They are not used up. */
  public String peek() throws IOException {
    bytes.mark(HEAD);
    String head = new String(bytes.readNBytes(HEAD), ISO_8859_1);
    bytes.reset();
    return head;
  }

  /**
   * The unpacked bytes as a file that can be read in any order: the user's own, or for a pipe or a
   * compressed file a temporary copy, which lasts until this is closed.
   */
  public Path file() throws IOException {
    if (!isPacked && !isStandardInput(path) && Files.isRegularFile(path)) {
      return path;
    }
    if (copy == null) {
      copy = Files.createTempFile("hierstack-", ".input");
      try (OutputStream out = Files.newOutputStream(copy)) {
        bytes.transferTo(out);
      }
    }
    return copy;
  }

  /** Reads to the end, so that the digest has seen the whole file. */
  public void drain() throws IOException {
    bytes.transferTo(OutputStream.nullOutputStream());
  }

  @Override
  public void close() throws IOException {
    if (copy != null) {
      AtomicOutput.deleteQuietly(copy);
    }
    bytes.close();
  }

  private void recognise() throws IOException {
    Compression compression = Compression.of(peek());
    if (compression != null) {
      isPacked = true;
      bytes = new BufferedInputStream(compression.unpack(bytes), BUFFER);
    }
    String head = peek();
    format = head.startsWith("PK\3\4") ? Format.ofArchive(name(), file()) : Format.of(name(), head);
  }

  private static boolean isStandardInput(Path path) {
    return path.toString().equals("-");
  }
}
