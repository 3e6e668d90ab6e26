package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Text;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The draws of one variable, such as {@code log_lik} or {@code y_rep}, served a block of elements
 * at a time so that it may be larger than the heap. Draws run through the chains end to end, and
 * elements are in numeric order, the first index fastest. Safe to read from several threads. Close
 * one that came from {@link StanCsv#open}, to free its temporary file.
 */
public final class VariableDraws implements AutoCloseable {
  private final List<String> names;
  private final int chains;
  private final int drawsPerChain;
  private final DrawSource source;
  private final List<String> warnings;

  VariableDraws(
      List<String> names, int chains, int drawsPerChain, DrawSource source, List<String> warnings) {
    this.names = List.copyOf(names);
    this.chains = chains;
    this.drawsPerChain = drawsPerChain;
    this.source = source;
    this.warnings = List.copyOf(warnings);
  }

  /** One variable of draws that are in memory. */
  public static VariableDraws of(Draws draws, String variable) {
    List<String> names = draws.requireColumnsOf(variable);
    DrawSource columns =
        (first, count, into) -> {
          for (int i = 0; i < count; i++) {
            System.arraycopy(draws.shared(names.get(first + i)), 0, into[i], 0, draws.size());
          }
        };
    return new VariableDraws(names, draws.chains(), draws.drawsPerChain(), columns, List.of());
  }

  /** A view, not a copy, of a matrix whose rows are the draws of equal chains, end to end. */
  public static VariableDraws of(double[][] drawsByElements, int chains) {
    int size = drawsByElements.length;
    if (size == 0 || chains < 1 || size % chains != 0) {
      throw new InputException(
          Text.format(
              "%s cannot be %s of equal length. The matrix must have one row for each draw.",
              Text.count(size, "row"), Text.count(chains, "chain")));
    }
    int elements = drawsByElements[0].length;
    for (int draw = 0; draw < size; draw++) {
      if (drawsByElements[draw].length != elements) {
        throw new InputException(
            Text.format(
                "Draw %d has %s, but the first has %,d.",
                draw + 1, Text.count(drawsByElements[draw].length, "value"), elements));
      }
    }
    DrawSource rows =
        (first, count, into) -> DrawSource.transpose(drawsByElements, size, first, count, into, 0);
    List<String> names = IntStream.rangeClosed(1, elements).mapToObj(Integer::toString).toList();
    return new VariableDraws(names, chains, size / chains, rows, List.of());
  }

  /** The name of each element's column. */
  public List<String> names() {
    return names;
  }

  public int elements() {
    return names.size();
  }

  public int chains() {
    return chains;
  }

  public int drawsPerChain() {
    return drawsPerChain;
  }

  /** The number of draws in all chains together. */
  public int size() {
    return chains * drawsPerChain;
  }

  /** What was doubtful about the files. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * The elements from {@code from} up to but not including {@code to}, as {@code [element][draw]}.
   * Ask for a few hundred at a time: each call visits every draw.
   */
  public double[][] block(int from, int to) {
    Objects.checkFromToIndex(from, to, elements());
    double[][] block = new double[to - from][size()];
    source.copy(from, to - from, block);
    return block;
  }

  /**
   * Gives each element's draws and its index to an action, on all cores. Each thread gets its own
   * action from {@code perThread}. The array is reused after the action returns.
   */
  public void forEach(Supplier<ObjIntConsumer<double[]>> perThread) {
    forEach(Parallel.threads(), perThread);
  }

  /** The same on this thread alone, from the first element to the last. */
  public void forEachInOrder(ObjIntConsumer<double[]> action) {
    forEach(1, () -> action);
  }

  /** An error about one value, which begins with the file, line and column that it came from. */
  public InputException error(int element, int draw, String problemAndRemedy) {
    return new InputException(
        Text.format(
            "%s, column '%s': %s", source.locate(draw), names.get(element), problemAndRemedy));
  }

  @Override
  public void close() {
    source.close();
  }

  private void forEach(int threads, Supplier<ObjIntConsumer<double[]>> perThread) {
    // All threads' blocks together stay within an eighth of the heap.
    long affordable = Runtime.getRuntime().maxMemory() / 8 / threads / Double.BYTES / size();
    int width = (int) Math.max(1, Math.min(affordable, Math.min(source.bestWidth(), elements())));
    Parallel.forEach(
        (elements() + width - 1) / width, threads, () -> blockTask(width, perThread.get()));
  }

  private IntConsumer blockTask(int width, ObjIntConsumer<double[]> action) {
    double[][] block = new double[width][size()];
    return index -> {
      int first = index * width;
      int count = Math.min(width, elements() - first);
      source.copy(first, count, block);
      for (int i = 0; i < count; i++) {
        action.accept(block[i], first + i);
      }
    };
  }
}
