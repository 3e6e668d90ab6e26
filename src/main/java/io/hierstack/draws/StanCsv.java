package io.hierstack.draws;

import io.hierstack.common.Progress;
import io.hierstack.internal.io.AtomicOutput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Reads and writes files of draws. It reads the Stan CSV of CmdStan and rstan, data frames saved
 * from R and pandas, and plain draws-by-observations tables, gzipped or not. A file is one chain
 * unless it has a chain column. Saved warm-up is dropped, as is the mean in variational output; an
 * optimiser's estimate is read as one draw. Truncated, unequal and repeated chains are refused.
 * Given a variable, it also reads the binary formats of {@link DrawReader}, which knows besides
 * where each keeps a log-likelihood or predictions.
 */
public final class StanCsv {
  private StanCsv() {}

  /** Every column of the chains of one fit. */
  public static Draws read(List<Path> files) {
    return read(files, column -> true);
  }

  /** The columns whose dotted names pass the test; the others are not parsed. */
  public static Draws read(List<Path> files, Predicate<String> keepColumn) {
    return readInMemory(
        files,
        (file, headings, drawn, fromStan) -> {
          int[] kept =
              IntStream.of(drawn).filter(c -> keepColumn.test(headings.get(c).name())).toArray();
          List<String> names = IntStream.of(kept).mapToObj(c -> headings.get(c).name()).toList();
          file.describe(names, Observations.unlabelled(kept.length));
          return kept;
        });
  }

  /** One variable's columns alone. Those of a plain table are all taken, and named for it. */
  public static Draws read(List<Path> files, String variable) {
    Draws draws = readInMemory(files, wanted(variable));
    return draws.columnsOf(variable).isEmpty() ? draws.renamedAsVector(variable) : draws;
  }

  /**
   * One variable's draws, however large: what does not fit in a quarter of the heap is kept in a
   * temporary file until the result is closed. A point estimate is refused.
   */
  public static VariableDraws open(List<Path> files, String variable, Progress progress) {
    return open(files, variable, progress, RowStore.usualBudget());
  }

  /** The same with at most this many bytes in memory, for when several are open at once. */
  public static VariableDraws open(
      List<Path> files, String variable, Progress progress, long memoryBytes) {
    return DrawSet.read(files, wanted(variable), memoryBytes, progress).toVariable();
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
    return DrawSet.read(files, choice, Long.MAX_VALUE, Progress.NONE).toDraws();
  }

  private static Wanted wanted(String variable) {
    return new Wanted(Quantity.ANY, variable, true);
  }
}
