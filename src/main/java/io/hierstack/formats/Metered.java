package io.hierstack.formats;

import java.io.IOException;
import java.io.InputStream;

/**
 * Counts the bytes that are read. Every read passes through one method, for subclasses to check.
 */
public class Metered extends InputStream {
  private final InputStream in;
  private long count;

  public Metered(InputStream in) {
    this.in = in;
  }

  public final long count() {
    return count;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int read = in.read(target, offset, length);
    count += Math.max(0, read);
    return read;
  }

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }

  /** Told that a pipe has nothing available, gzip would silently drop the members still to come. */
  @Override
  public final int available() {
    return 1;
  }

  /** Leaves standard input open. */
  @Override
  public final void close() throws IOException {
    if (!in.equals(System.in)) {
      in.close();
    }
  }
}
