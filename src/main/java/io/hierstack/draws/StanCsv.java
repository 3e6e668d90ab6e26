package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.formats.Input;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.internal.Parallel;
import io.hierstack.text.TextInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * Reads and writes files of draws. It reads the Stan CSV of CmdStan and rstan, data frames saved
 * from R and pandas, and plain draws-by-observations tables, gzipped or not. A file is one chain
 * unless it has a chain column. Saved warm-up is dropped, as is the mean in variational output; an
 * optimiser's estimate is read as one draw. Truncated, unequal and repeated chains are refused.
 */
public final class StanCsv {
  /** Rows may take this share of the heap before they go to a temporary file. */
  private static final int HEAP_SHARE = 4;

  private StanCsv() {}

  /** Every column of the chains of one fit. */
  public static Draws read(List<Path> files) {
    return read(files, column -> true);
  }

  /** The columns whose dotted names pass the test; the others are not parsed. */
  public static Draws read(List<Path> files, Predicate<String> keepColumn) {
    return readInMemory(files, new ColumnChoice.Matching(keepColumn));
  }

  /** One variable's columns alone. Those of a plain table are all taken, and named for it. */
  public static Draws read(List<Path> files, String variable) {
    Draws draws = readInMemory(files, new ColumnChoice.Variable(variable));
    return draws.columnsOf(variable).isEmpty() ? draws.renamedAsVector(variable) : draws;
  }

  /**
   * One variable's draws, however large: what does not fit in a quarter of the heap is kept in a
   * temporary file until the result is closed. A point estimate is refused.
   */
  public static VariableDraws open(List<Path> files, String variable, Progress progress) {
    return open(files, variable, progress, Runtime.getRuntime().maxMemory() / HEAP_SHARE);
  }

  /** The same with at most this many bytes in memory, for when several are open at once. */
  public static VariableDraws open(
      List<Path> files, String variable, Progress progress, long memoryBytes) {
    RowStore store = new RowStore(memoryBytes);
    try {
      return readSet(files, new ColumnChoice.Variable(variable), store, progress).toVariable();
    } catch (RuntimeException | Error e) {
      store.close();
      throw e;
    }
  }

  /**
   * Writes one chain, counted from 0, so that it reads back exactly. For {@code NAME.csv} it also
   * writes {@code NAME_config.json}, without which CmdStanPy 2 opens no chain. Replaces both.
   */
  public static void write(Draws draws, int chain, SamplerSettings settings, Path file) {
    Objects.checkIndex(chain, draws.chains());
    StanCsvWriter writer = new StanCsvWriter(draws, chain, settings);
    AtomicOutput.file(file, true, writer::writeCsv);
    String name = String.valueOf(file.getFileName());
    if (name.endsWith(".csv")) {
      Path config = file.resolveSibling(name.substring(0, name.lastIndexOf('.')) + "_config.json");
      AtomicOutput.file(
          config, true, temporary -> Files.writeString(temporary, writer.config(name)));
    }
  }

  private static Draws readInMemory(List<Path> files, ColumnChoice choice) {
    try (RowStore store = new RowStore(Long.MAX_VALUE)) {
      return readSet(files, choice, store, Progress.NONE).toDraws();
    }
  }

  private static DrawSet readSet(
      List<Path> files, ColumnChoice choice, RowStore store, Progress progress) {
    requireDistinct(files);
    int threadsPerFile = (Parallel.threads() + files.size() - 1) / files.size();
    AtomicInteger done = new AtomicInteger();
    progress.report("Reading draws", 0, files.size());
    List<DrawFile> read =
        Parallel.map(
            files.size(),
            i -> {
              DrawFile file = readFile(files.get(i), choice, store, threadsPerFile);
              progress.report("Reading draws", done.incrementAndGet(), files.size());
              return file;
            });
    return new DrawSet(read, store);
  }

  private static DrawFile readFile(Path path, ColumnChoice choice, RowStore store, int threads) {
    try (Input input = Input.open(path)) {
      return new DrawFile.Reader(input.name(), TextInput.decode(input))
          .read(choice, store, threads);
    } catch (IOException e) {
      throw Input.cannotRead(path, e);
    }
  }

  private static void requireDistinct(List<Path> files) {
    if (files.isEmpty()) {
      throw new InputException("Name at least one file of draws.");
    }
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (!seen.add(file.toAbsolutePath().normalize())) {
        throw new InputException(file + " is given twice. The same chain must count only once.");
      }
    }
  }
}
