package io.hierstack.draws;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Makes rows of draws from a file that stores them in some other order. */
final class RowFiller {
  /** Gives one element's value in every row. */
  @FunctionalInterface
  interface Columns {
    double[] read(int place) throws IOException;
  }

  private static final int BLOCK_VALUES = 1 << 20;

  /** About what describes a draw or an element, whatever the number of values. */
  private static final int OVERHEAD_BYTES = 200;

  private final RowStore store;
  private final int width;
  private final RowStore.Stored[] rows;
  private final long[] fingerprints;

  RowFiller(RowStore store, int rowCount, int width) throws FormatException {
    requireRoom(rowCount, width);
    this.store = store;
    this.width = width;
    this.rows = new RowStore.Stored[rowCount];
    this.fingerprints = new long[rowCount];
    Arrays.setAll(rows, row -> store.reserve(width));
  }

  /** Call it on declared sizes, before allocating anything by them. */
  static void requireRoom(long rowCount, long width) throws FormatException {
    Limit.checkMemory(
        OVERHEAD_BYTES * ((long) Limit.ROWS.check(rowCount) + Limit.ROWS.check(width)));
  }

  /** Fills every row, a block of columns at a time. */
  void fill(Columns columns) throws IOException {
    int height = rows.length;
    int[] everyRow = IntStream.range(0, height).toArray();
    int most = Math.min(width, BLOCK_VALUES / (height + 1) + 1);
    double[] block = new double[most * height];
    for (int first = 0; first < width; first += most) {
      int[] places = IntStream.range(first, Math.min(first + most, width)).toArray();
      int[] offsets = IntStream.range(0, places.length).map(i -> i * height).toArray();
      for (int i = 0; i < places.length; i++) {
        System.arraycopy(columns.read(places[i]), 0, block, offsets[i], height);
      }
      put(everyRow, everyRow, places, offsets, block);
    }
  }

  /** Element {@code places[e]} of row {@code which[r]} is {@code block[starts[r] + offsets[e]]}. */
  void put(int[] which, int[] starts, int[] places, int[] offsets, double[] block) {
    int[] order =
        IntStream.range(0, places.length)
            .boxed()
            .sorted(Comparator.comparingInt(e -> places[e]))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] sortedPlaces = IntStream.of(order).map(e -> places[e]).toArray();
    int[] sortedOffsets = IntStream.of(order).map(e -> offsets[e]).toArray();
    double[] values = new double[places.length];
    for (int r = 0; r < which.length; r++) {
      Parallel.checkInterrupt();
      for (int e = 0; e < values.length; e++) {
        values[e] = block[starts[r] + sortedOffsets[e]];
      }
      putRuns(which[r], sortedPlaces, values);
    }
  }

  DrawRow row(int row, long line, String chain, double iteration, double stepSize, boolean warmup) {
    return new DrawRow(line, rows[row], fingerprints[row], chain, iteration, stepSize, warmup);
  }

  /** The rows of equal chains that lie end to end. */
  List<DrawRow> rowsOfChains(int chains) {
    int length = rows.length / chains;
    return IntStream.range(0, rows.length)
        .mapToObj(
            row -> {
              String chain = chains == 1 ? "" : Integer.toString(row / length + 1);
              return row(row, row % length + 1, chain, Double.NaN, Double.NaN, false);
            })
        .toList();
  }

  private void putRuns(int row, int[] places, double[] values) {
    long hash = 0;
    int from = 0;
    for (int e = 0; e < places.length; e++) {
      hash += DrawRow.hash(places[e], values[e]);
      if (e + 1 == places.length || places[e + 1] != places[e] + 1) {
        store.write(rows[row], places[from], values, from, e + 1 - from);
        from = e + 1;
      }
    }
    fingerprints[row] += hash;
  }
}
