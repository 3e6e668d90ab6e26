package io.hierstack.draws;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Keeps rows of numbers: in memory while a budget lasts, then in a temporary file. Thread-safe. */
final class RowStore implements AutoCloseable {
  /** A row's values, or else their place in the file. */
  record Stored(double @Nullable [] values, long position) {}

  private final AtomicLong memoryLeft;
  private final AtomicLong fileSize = new AtomicLong();
  private @Nullable FileChannel file;

  RowStore(long memoryBudget) {
    memoryLeft = new AtomicLong(memoryBudget);
  }

  /** Rows may take a quarter of the heap before they go to the file. */
  static long usualBudget() {
    return Runtime.getRuntime().maxMemory() / 4;
  }

  /** Takes over the array. */
  Stored add(double[] row) {
    if (fitsInMemory(row.length)) {
      return new Stored(row, 0);
    }
    Stored stored = inFile(row.length);
    write(stored, 0, row, 0, row.length);
    return stored;
  }

  /** A row whose every value is still to be written. */
  Stored reserve(int width) {
    return fitsInMemory(width) ? new Stored(new double[width], 0) : inFile(width);
  }

  /** Sets {@code count} of a row's values, from {@code place} on. */
  void write(Stored row, int place, double[] source, int from, int count) {
    if (row.values != null) {
      System.arraycopy(source, from, row.values, place, count);
      return;
    }
    ByteBuffer buffer = buffer(count);
    buffer.asDoubleBuffer().put(source, from, count);
    long position = row.position + (long) place * Double.BYTES;
    try {
      while (buffer.hasRemaining()) {
        file().write(buffer, position + buffer.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** A new row with the values of this whole one in another order. */
  Stored reordered(Stored row, int[] order) {
    double[] values = new double[order.length];
    read(row, 0, buffer(order.length), values);
    return add(Arrays.stream(order).mapToDouble(place -> values[place]).toArray());
  }

  boolean hasSpilled() {
    return fileSize.get() > 0;
  }

  /** Sets {@code into[i][r]} to value {@code first + i} of row r, for i below count. */
  void copyColumns(List<Stored> rows, int first, int count, double[][] into) {
    if (!hasSpilled()) {
      double[][] matrix = rows.stream().map(row -> row.values).toArray(double[][]::new);
      DrawSource.transpose(matrix, matrix.length, first, count, into, 0);
      return;
    }
    ByteBuffer buffer = buffer(count);
    double[][] tile = new double[DrawSource.TILE_HEIGHT][count];
    for (int top = 0; top < rows.size(); top += tile.length) {
      int height = Math.min(tile.length, rows.size() - top);
      for (int r = 0; r < height; r++) {
        read(rows.get(top + r), first, buffer, tile[r]);
      }
      DrawSource.transpose(tile, height, 0, count, into, top);
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      // Nothing in the file is needed any more.
    }
  }

  private boolean fitsInMemory(int width) {
    return memoryLeft.addAndGet((long) -width * Double.BYTES) >= 0;
  }

  private Stored inFile(int width) {
    return new Stored(null, fileSize.getAndAdd((long) width * Double.BYTES));
  }

  /** Fills the target from value {@code first} on, through a buffer of the same length. */
  private void read(Stored row, int first, ByteBuffer buffer, double[] target) {
    if (row.values != null) {
      System.arraycopy(row.values, first, target, 0, target.length);
    } else {
      read(row.position + (long) first * Double.BYTES, buffer.clear());
      buffer.flip().asDoubleBuffer().get(target);
    }
  }

  private void read(long position, ByteBuffer buffer) {
    try {
      while (buffer.hasRemaining()) {
        if (file().read(buffer, position + buffer.position()) < 0) {
          throw new EOFException("it has shrunk");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The system deletes the file even if this process is killed. */
  private synchronized FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("hierstack-", ".draws"), READ, WRITE, DELETE_ON_CLOSE);
    }
    return file;
  }

  private static ByteBuffer buffer(int values) {
    return ByteBuffer.allocate(values * Double.BYTES).order(ByteOrder.nativeOrder());
  }

  private static HierstackException failure(IOException cause) {
    Parallel.checkInterrupt();
    return new HierstackException(
        Text.format(
            "The draws do not fit in memory, and a temporary file in %s failed (%s). Free some"
                + " space, choose another folder with -Djava.io.tmpdir, or raise -Xmx.",
            System.getProperty("java.io.tmpdir"), cause),
        cause);
  }
}
