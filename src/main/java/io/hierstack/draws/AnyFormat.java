package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.formats.Input;
import io.hierstack.formats.parquet.ParquetFile;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Gives each file to the reader of its format. */
final class AnyFormat {
  private static final String STAGE = "Reading draws";

  private AnyFormat() {}

  /** Passes over the diagnostic and profile files that CmdStan writes beside its chains. */
  static List<DrawFile> readAll(
      List<Path> files, ColumnChoice choice, RowStore store, Progress progress) {
    requireDistinct(files);
    int threadsPerFile = (Parallel.threads() + files.size() - 1) / files.size();
    AtomicInteger done = new AtomicInteger();
    progress.report(STAGE, 0, files.size());
    List<Optional<DrawFile>> found =
        Parallel.map(
            files.size(),
            i -> {
              Optional<DrawFile> file = read(files.get(i), choice, store, threadsPerFile);
              progress.report(STAGE, done.incrementAndGet(), files.size());
              return file;
            });
    List<DrawFile> read = new ArrayList<>(found.stream().flatMap(Optional::stream).toList());
    List<Path> skipped =
        IntStream.range(0, files.size())
            .filter(i -> found.get(i).isEmpty())
            .mapToObj(files::get)
            .toList();
    String sentence = "CmdStan's diagnostic and profile files hold no draws to score or blend";
    if (read.isEmpty()) {
      throw InputException.of("%s: %s. Name the chains' own files.", sentence, Text.list(skipped));
    }
    if (!skipped.isEmpty()) {
      String message = Text.format("%s, so these are skipped: %s.", sentence, Text.list(skipped));
      read.set(0, read.get(0).with(List.of(Warning.Kind.FILES_SKIPPED.saying(message))));
    }
    return read;
  }

  private static Optional<DrawFile> read(
      Path path, ColumnChoice choice, RowStore store, int threads) {
    try (Input input = Input.open(path)) {
      return switch (input.format()) {
        case TEXT -> {
          TextDraws text = new TextDraws(input);
          boolean skip =
              text.isByProductOfStan()
                  && choice.match(w -> w.quantity() != Quantity.ANY, all -> false);
          yield skip ? Optional.empty() : Optional.of(text.read(path, choice, store, threads));
        }
        case NETCDF -> Optional.of(PythonDraws.fromNetCdf(input, variable(input, choice), store));
        case NPY, NPZ -> Optional.of(PythonDraws.fromNumpy(input, variable(input, choice), store));
        case R -> Optional.of(RDraws.read(input, variable(input, choice), store));
        case PARQUET ->
            Optional.of(
                new FrameDraws(input.name(), ParquetFile.open(input.file())).read(choice, store));
        case XLSX ->
            Optional.of(FrameDraws.of(input.name(), Table.read(input.file())).read(choice, store));
      };
    } catch (IOException e) {
      throw Input.cannotRead(path, e);
    }
  }

  private static Wanted variable(Input input, ColumnChoice choice) {
    return choice.match(
        wanted -> wanted,
        matching -> {
          throw InputException.of(
              "%s is %s, which is read one variable at a time. Name the variable.",
              input.name(), input.format().description());
        });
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
