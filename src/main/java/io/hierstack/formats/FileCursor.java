package io.hierstack.formats;

import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Reads through a part of a file, and never past it. Several cursors may share one channel. */
public final class FileCursor {
  private static final int BUFFER = 1 << 14;

  private final FileChannel file;
  private final long end;
  private final ByteBuffer buffer;

  /** The place in the file of the first byte that is not in the buffer. */
  private long fetched;

  public FileCursor(FileChannel file, long start, long end, ByteOrder order) throws IOException {
    FormatException.require(
        0 <= start && start <= end && end <= file.size(), "a part lies outside the file");
    this.file = file;
    this.end = end;
    this.fetched = start;
    this.buffer = ByteBuffer.allocate((int) Math.min(BUFFER, end - start)).order(order).flip();
  }

  public long position() {
    return fetched - buffer.remaining();
  }

  public long remaining() {
    return end - position();
  }

  /** A buffer from which to take this many bytes, at most eight: {@code next(4).getInt()}. */
  public ByteBuffer next(int count) throws IOException {
    if (buffer.remaining() < count) {
      requireRemaining(count);
      buffer.compact();
      buffer.limit(buffer.position() + (int) Math.min(buffer.remaining(), end - fetched));
      fill(buffer);
      buffer.flip();
    }
    return buffer;
  }

  public byte[] bytes(long count) throws IOException {
    requireRemaining(count);
    byte[] bytes = new byte[Limit.BLOCK_BYTES.check(count)];
    int buffered = Math.min(bytes.length, buffer.remaining());
    buffer.get(bytes, 0, buffered);
    fill(ByteBuffer.wrap(bytes, buffered, bytes.length - buffered));
    return bytes;
  }

  public void skip(long count) throws IOException {
    requireRemaining(count);
    int buffered = (int) Math.min(count, buffer.remaining());
    buffer.position(buffer.position() + buffered);
    fetched += count - buffered;
  }

  public void requireRemaining(long count) throws FormatException {
    FormatException.require(0 <= count && count <= remaining(), "it declares more than it holds");
  }

  private void fill(ByteBuffer target) throws IOException {
    while (target.hasRemaining()) {
      Parallel.checkInterrupt();
      int count = file.read(target, fetched);
      FormatException.require(count >= 0, "it shrank while it was read");
      fetched += count;
    }
  }
}
