package io.hierstack.draws;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Text;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Keeps rows of numbers: in memory while a budget lasts, then in a temporary file. Thread-safe. */
final class RowStore implements AutoCloseable {
  /** A row's values, or else their place in the file. */
  static final class Stored {
    private final double @Nullable [] values;
    private final long position;

    private Stored(double @Nullable [] values, long position) {
      this.values = values;
      this.position = position;
    }
  }

  private final AtomicLong memoryLeft;
  private final AtomicLong fileSize = new AtomicLong();
  private @Nullable FileChannel file;

  RowStore(long memoryBudget) {
    memoryLeft = new AtomicLong(memoryBudget);
  }

  /** Takes over the array. */
  Stored add(double[] row) {
    int bytes = row.length * Double.BYTES;
    if (memoryLeft.addAndGet(-bytes) >= 0) {
      return new Stored(row, 0);
    }
    ByteBuffer buffer = buffer(row.length);
    buffer.asDoubleBuffer().put(row);
    long position = fileSize.getAndAdd(bytes);
    try {
      while (buffer.hasRemaining()) {
        file().write(buffer, position + buffer.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new Stored(null, position);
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
        Stored row = rows.get(top + r);
        if (row.values != null) {
          System.arraycopy(row.values, first, tile[r], 0, count);
        } else {
          read(row.position + (long) first * Double.BYTES, buffer.clear());
          buffer.flip().asDoubleBuffer().get(tile[r]);
        }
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
