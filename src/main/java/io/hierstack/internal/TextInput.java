package io.hierstack.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Opens a user's file as text. The content decides, never the name: gzip is unpacked, a byte-order
 * mark is obeyed and dropped, and well-known binary formats are refused. "-" is standard input.
 */
public final class TextInput {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD = 512;
  private static final String SAVE_AS_CSV = "Save the sheet as CSV.";
  private static final String UNPACK = "Unpack it first; only gzip is read directly.";
  private static final String EXPORT = "Export it as CSV.";

  private record BinaryFormat(String magic, String name, String remedy) {}

  private static final List<BinaryFormat> BINARY_FORMATS =
      List.of(
          new BinaryFormat("PK\3\4", "a workbook (.xlsx, .ods) or a zip archive", SAVE_AS_CSV),
          new BinaryFormat("\320\317\21\340", "an Excel workbook (.xls)", SAVE_AS_CSV),
          new BinaryFormat("PAR1\25", "a Parquet file", EXPORT),
          new BinaryFormat("ARROW1\0", "an Arrow or Feather file", EXPORT),
          new BinaryFormat("\211HDF", "an HDF5 or NetCDF file", EXPORT),
          new BinaryFormat("X\n\0\0", "an R object (.rds)", "Save it with write.csv."),
          new BinaryFormat("RDX3\n", "an R workspace (.RData)", "Save it with write.csv."),
          new BinaryFormat("BZh91AY", "compressed with bzip2", UNPACK),
          new BinaryFormat("\3757zXZ", "compressed with xz", UNPACK),
          new BinaryFormat("(\265/\375", "compressed with zstd", UNPACK));

  private TextInput() {}

  /** What messages call the file. */
  public static String name(Path path) {
    return isStandardInput(path) ? "standard input" : path.toString();
  }

  /** Opens a file in which a guessed encoding is not worth a warning, such as one of numbers. */
  public static BufferedReader open(Path path) throws IOException {
    return open(path, null, null, new ArrayList<String>()::add);
  }

  /**
   * Opens a file; pass any {@link IOException}, from here or from reading, to {@link #cannotRead}.
   *
   * @param encoding of a file with no byte-order mark, or null to detect it
   * @param digest receives the file's bytes as they are read
   */
  public static BufferedReader open(
      Path path,
      @Nullable Charset encoding,
      @Nullable MessageDigest digest,
      Consumer<String> warnings)
      throws IOException {
    if (!isStandardInput(path) && Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Name a file.");
    }
    InputStream raw = new Source(isStandardInput(path) ? System.in : Files.newInputStream(path));
    try {
      InputStream bytes = unpack(digest == null ? raw : new DigestInputStream(raw, digest));
      return new BufferedReader(decode(bytes, name(path), encoding, warnings), BUFFER);
    } catch (IOException | RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  public static InputException cannotRead(Path path, IOException failure) {
    Parallel.checkInterrupt();
    String problem;
    if (failure instanceof NoSuchFileException) {
      problem = "there is no such file. Check the path.";
    } else if (failure instanceof AccessDeniedException) {
      problem = "permission denied.";
    } else if (failure instanceof ZipException || failure instanceof EOFException) {
      problem = "its gzip data is damaged or cut short. Copy or compress it again.";
    } else {
      problem = failure.getMessage() + ".";
    }
    return new InputException("Cannot read " + name(path) + ": " + problem, failure);
  }

  private static boolean isStandardInput(Path path) {
    return path.toString().equals("-");
  }

  private static InputStream unpack(InputStream raw) throws IOException {
    InputStream bytes = new BufferedInputStream(raw, BUFFER);
    return peek(bytes).startsWith("\37\213")
        ? new BufferedInputStream(new GZIPInputStream(bytes, BUFFER), BUFFER)
        : bytes;
  }

  private static Reader decode(
      InputStream bytes, String name, @Nullable Charset declared, Consumer<String> warnings)
      throws IOException {
    String head = peek(bytes);
    for (BinaryFormat format : BINARY_FORMATS) {
      if (head.startsWith(format.magic)) {
        throw new InputException(name + " is " + format.name + ", not text. " + format.remedy);
      }
    }
    if (head.startsWith("\357\273\277")) {
      bytes.skipNBytes(3);
      return new InputStreamReader(bytes, UTF_8);
    }
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return new InputStreamReader(bytes, Charset.forName("UTF-32"));
    }
    if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
      bytes.skipNBytes(2);
      return new InputStreamReader(bytes, head.charAt(0) == '\377' ? UTF_16LE : UTF_16BE);
    }
    if (declared != null) {
      return new InputStreamReader(bytes, declared);
    }
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
      controls += head.charAt(i) < ' ' && "\t\n\r\33".indexOf(head.charAt(i)) < 0 ? 1 : 0;
    }
    // In UTF-16, every other byte of digits and Latin letters is zero.
    if (Math.abs(zeros[0] - zeros[1]) > head.length() / 4) {
      return new InputStreamReader(bytes, zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE);
    }
    if (controls > 1 + head.length() / 20) {
      throw new InputException(name + " is not a text file. " + EXPORT);
    }
    return new Utf8OrLegacyReader(bytes, name, warnings);
  }

  /** The first bytes, one character each. */
  private static String peek(InputStream bytes) throws IOException {
    bytes.mark(HEAD);
    String head = new String(bytes.readNBytes(HEAD), ISO_8859_1);
    bytes.reset();
    return head;
  }

  /** Makes a pipe behave like a file, and leaves standard input open. */
  private static final class Source extends FilterInputStream {
    Source(InputStream in) {
      super(in);
    }

    /** Told that nothing is available, gzip would silently drop the members still to come. */
    @Override
    public int available() {
      return 1;
    }

    @Override
    public void close() throws IOException {
      if (!in.equals(System.in)) {
        in.close();
      }
    }
  }
}
