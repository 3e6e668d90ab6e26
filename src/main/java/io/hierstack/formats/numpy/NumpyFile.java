package io.hierstack.formats.numpy;

import io.hierstack.formats.Format;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Input;
import io.hierstack.formats.Limit;
import io.hierstack.formats.array.Box;
import io.hierstack.formats.array.NumberArray;
import io.hierstack.formats.array.NumberType;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The arrays of an .npz file, or the one of an .npy. Close it before its {@link Input}. */
public final class NumpyFile implements Closeable {
  private static final String SUFFIX = ".npy";

  private final Path file;
  private final @Nullable ZipFile zip;
  private InputStream current = InputStream.nullInputStream();

  public NumpyFile(Input input) throws IOException {
    this.file = input.file();
    this.zip = input.format() == Format.NPZ ? new ZipFile(file.toFile()) : null;
  }

  /** By name, in the order saved. The array of an .npy is named "". */
  public Map<String, NpyHeader> headers() throws IOException {
    Map<String, NpyHeader> headers = new LinkedHashMap<>();
    for (String name : names()) {
      headers.put(name, NpyHeader.read(start(name)));
    }
    return headers;
  }

  /** Valid until the next call. One in Fortran order is stored, and given, with reversed axes. */
  public NumberArray array(String name) throws IOException {
    CheckedInputStream bytes = new CheckedInputStream(start(name), new CRC32());
    NpyHeader header = NpyHeader.read(bytes);
    NumberType type = header.type();
    int axes = header.shape().size();
    int[] shape =
        IntStream.range(0, axes)
            .map(axis -> header.shape().get(header.fortranOrder() ? axes - 1 - axis : axis))
            .toArray();
    long count = Box.product(shape);
    FormatException.require(
        (double) count * type.bytes() == (double) (size(name) - header.bytes()),
        "its length does not fit its shape");
    return NumberArray.flat(
        shape,
        (from, target) -> {
          ByteBuffer block = ByteBuffer.wrap(NpyHeader.next(bytes, target.length * type.bytes()));
          type.decode(block, 0, target, 0, target.length);
          // ZipFile leaves checksums to its caller.
          if (zip != null && from + target.length == count) {
            FormatException.require(
                bytes.getChecksum().getValue() == entry(name).getCrc(), "a checksum fails");
          }
        });
  }

  @Override
  public void close() throws IOException {
    try (zip) {
      current.close();
    }
  }

  private List<String> names() throws FormatException {
    if (zip == null) {
      return List.of("");
    }
    List<String> entries = zip.stream().map(ZipEntry::getName).toList();
    FormatException.require(
        entries.stream().allMatch(name -> name.endsWith(SUFFIX)), "an entry is no array");
    return entries.stream().map(name -> name.substring(0, name.lastIndexOf(SUFFIX))).toList();
  }

  private InputStream start(String name) throws IOException {
    current.close();
    current = zip == null ? Files.newInputStream(file) : zip.getInputStream(entry(name));
    return current;
  }

  private long size(String name) throws IOException {
    if (zip == null) {
      return Files.size(file);
    }
    Limit.checkUnpacked(Files.size(file), entry(name).getSize());
    return entry(name).getSize();
  }

  private ZipEntry entry(String name) {
    return Objects.requireNonNull(zip).getEntry(name + SUFFIX);
  }
}
