package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The draws of one variable, such as {@code log_lik} or {@code y_rep}, served a block of elements
 * at a time so that it may be larger than the heap. Draws run through the chains end to end, and
 * elements are in numeric order, the first index fastest unless a {@link DrawReader} found
 * otherwise. Safe to read from several threads. Close one that came from files, to free its
 * temporary file.
 */
public final class VariableDraws implements AutoCloseable {
  private final List<String> names;
  private final int chains;
  private final int drawsPerChain;
  private final DrawSource source;
  private final Observations observations;
  private final List<Warning> warnings;

  VariableDraws(
      List<String> names,
      Observations observations,
      int chains,
      int drawsPerChain,
      DrawSource source,
      List<Warning> warnings) {
    this.observations = observations;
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
    Observations observations =
        Observations.ofTuples(names.stream().map(ColumnNames::subscripts).toList(), true);
    return new VariableDraws(
        names, observations, draws.chains(), draws.drawsPerChain(), columns, List.of());
  }

  /** A view, not a copy, of a matrix whose rows are the draws of equal chains, end to end. */
  public static VariableDraws of(double[][] drawsByElements, int chains) {
    int size = drawsByElements.length;
    if (size == 0 || chains < 1 || size % chains != 0) {
      throw InputException.of(
          "%s cannot be %s of equal length. The matrix must have one row for each draw.",
          Text.count(size, "row"), Text.count(chains, "chain"));
    }
    int elements = drawsByElements[0].length;
    for (int draw = 0; draw < size; draw++) {
      if (drawsByElements[draw].length != elements) {
        throw InputException.of(
            "Draw %d has %s, but the first has %,d.",
            draw + 1, Text.count(drawsByElements[draw].length, "value"), elements);
      }
    }
    DrawSource rows =
        (first, count, into) -> DrawSource.transpose(drawsByElements, size, first, count, into, 0);
    List<String> names = IntStream.rangeClosed(1, elements).mapToObj(Integer::toString).toList();
    return new VariableDraws(
        names, Observations.unlabelled(elements), chains, size / chains, rows, List.of());
  }

  /** The name of each element's column. */
  public List<String> names() {
    return names;
  }

  /** The number of elements, such as observations. */
  public int elements() {
    return names.size();
  }

  /** The number of chains. */
  public int chains() {
    return chains;
  }

  /** The number of draws in each chain. */
  public int drawsPerChain() {
    return drawsPerChain;
  }

  /** The number of draws in all chains together. */
  public int size() {
    return chains * drawsPerChain;
  }

  /** What was doubtful about the files. */
  public List<String> warnings() {
    return Warning.messages(warnings);
  }

  /** The same doubts, with their codes. */
  public List<Warning> typedWarnings() {
    return warnings;
  }

  /** Which observation each element is. */
  public Observations observations() {
    return observations;
  }

  /**
   * The draws with element {@code order[i]} in place i, as {@link Pairing#add} asks. Closing either
   * closes both.
   */
  public VariableDraws reordered(int[] order) {
    int[] unchanged = IntStream.range(0, elements()).toArray();
    if (Arrays.equals(order, unchanged)) {
      return this;
    }
    if (!Arrays.equals(IntStream.of(order).sorted().toArray(), unchanged)) {
      throw new InputException("The order must have each of the elements once.");
    }
    return new VariableDraws(
        IntStream.of(order).mapToObj(names::get).toList(),
        observations.reordered(order),
        chains,
        drawsPerChain,
        source.reordered(order.clone()),
        warnings);
  }

  /** The same draws, with a label for each element. Closing either closes both. */
  public VariableDraws labelled(List<String> labels) {
    if (labels.size() != elements()) {
      throw InputException.of(
          "There are %s for %s.",
          Text.count(labels.size(), "label"), Text.count(elements(), "observation"));
    }
    return new VariableDraws(
        labels, Observations.labelled(labels), chains, drawsPerChain, source, warnings);
  }

  /**
   * A view whose element i is the sum of the elements {@code members[i]}, draw by draw, as a
   * group's log-likelihood is of its rows'. It is usable until these draws are closed.
   */
  public VariableDraws sums(int[][] members) {
    return new VariableDraws(
        Arrays.stream(members).map(own -> names.get(own[0])).toList(),
        Observations.unlabelled(members.length),
        chains,
        drawsPerChain,
        new SumsOfElements(source, Arrays.stream(members).map(int[]::clone).toArray(int[][]::new)),
        warnings);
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
    return InputException.of(
        "%s, column '%s': %s", source.locate(draw), names.get(element), problemAndRemedy);
  }

  @Override
  public void close() {
    source.close();
  }

  VariableDraws with(List<Warning> more) {
    return with(source, more);
  }

  VariableDraws plus(VariableDraws other) {
    return with(new SumOfDraws(source, other.source), other.warnings);
  }

  private VariableDraws with(DrawSource values, List<Warning> more) {
    List<Warning> all = Stream.concat(warnings.stream(), more.stream()).distinct().toList();
    return new VariableDraws(names, observations, chains, drawsPerChain, values, all);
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
