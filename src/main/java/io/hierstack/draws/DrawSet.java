package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.common.Warning.Kind;
import io.hierstack.draws.StanComments.Method;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;

/** The files of one fit, checked to belong together. */
final class DrawSet {
  private static final String STAGE = "Reading draws";

  private final List<DrawFile> files;
  private final DrawFile first;
  private final List<StoredChain> chains;
  private final StoredDraws source;

  private DrawSet(List<DrawFile> all, RowStore store) {
    this.files = all.stream().filter(file -> !file.chains.isEmpty()).toList();
    List<String> skipped = all.stream().filter(f -> f.chains.isEmpty()).map(f -> f.name).toList();
    String why = "CmdStan's diagnostic and profile files hold no draws to score or blend";
    if (files.isEmpty()) {
      throw InputException.of("%s: %s. Name the chains' own files.", why, Text.list(skipped));
    }
    this.first = files.get(0);
    if (!skipped.isEmpty()) {
      first.warn(Kind.FILES_SKIPPED, "%s, so these are skipped: %s.", why, Text.list(skipped));
    }
    this.chains = files.stream().flatMap(file -> file.chains.stream()).toList();
    List<RowStore.Stored> rows =
        chains.stream().flatMap(c -> c.rows().stream()).map(DrawRow::values).toList();
    this.source = new StoredDraws(chains, rows, store);
    files.forEach(this::requireSameColumns);
    chains.forEach(this::requireSameLength);
    requireDistinctChains();
  }

  static DrawSet read(List<Path> paths, ColumnChoice choice, long memoryBytes, Progress progress) {
    requireDistinct(paths);
    int threadsPerFile = (Parallel.threads() + paths.size() - 1) / paths.size();
    AtomicInteger done = new AtomicInteger();
    progress.report(STAGE, 0, paths.size());
    RowStore store = new RowStore(memoryBytes);
    IntFunction<DrawFile> read =
        i -> {
          DrawFile file = DrawFile.read(paths.get(i), choice, store, threadsPerFile);
          progress.report(STAGE, done.incrementAndGet(), paths.size());
          return file;
        };
    try {
      return new DrawSet(Parallel.map(paths.size(), read), store);
    } catch (RuntimeException | Error e) {
      store.close();
      throw e;
    }
  }

  boolean isAnonymous() {
    return first.anonymous;
  }

  Draws toDraws() {
    double[][] columns = new double[first.elements.size()][source.rows().size()];
    source.copy(0, columns.length, columns);
    return new Draws(first.elements, chains.size(), drawsPerChain(), columns);
  }

  /** Refuses a point estimate, which has no spread to work with. */
  VariableDraws toVariable() {
    for (DrawFile file : files) {
      if (file.method == Method.OPTIMIZE) {
        source.close();
        throw InputException.of(
            "%s holds an optimiser's point estimate, not posterior draws. Run the model with"
                + " method=sample.",
            file.name);
      }
      if (file.method != Method.SAMPLE && file.method != Method.GENERATE_QUANTITIES) {
        file.warn(
            Kind.APPROXIMATE_DRAWS,
            "These draws are from an approximation (method=%s), and nothing here checks or"
                + " corrects its error. Prefer draws from method=sample.",
            Text.label(file.method));
      }
    }
    List<String> programs =
        files.stream()
            .map(file -> file.program)
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    if (programs.size() > 1) {
      first.warn(
          Kind.DIFFERENT_PROGRAMS,
          "The files are read as chains of one fit, but come from different programs (%s). Give"
              + " each model its own --model NAME=GLOB.",
          Text.list(programs));
    }
    List<Warning> doubts = files.stream().flatMap(f -> f.warnings.stream()).distinct().toList();
    return new VariableDraws(
        first.elements, first.observations, chains.size(), drawsPerChain(), source, doubts);
  }

  private static void requireDistinct(List<Path> paths) {
    if (paths.isEmpty()) {
      throw new InputException("Name at least one file of draws.");
    }
    Set<Path> seen = new HashSet<>();
    for (Path path : paths) {
      if (!seen.add(path.toAbsolutePath().normalize())) {
        throw new InputException(path + " is given twice. The same chain must count only once.");
      }
    }
  }

  private int drawsPerChain() {
    return chains.get(0).rows().size();
  }

  private void requireSameColumns(DrawFile file) {
    List<String> own = file.elements;
    int i = Arrays.mismatch(own.toArray(), first.elements.toArray());
    if (i >= 0) {
      boolean asMany = own.size() == first.elements.size();
      throw InputException.of(
          "%s has %s where %s has %s, so they are not chains of one fit. Check the file names.",
          file.name,
          asMany ? "'" + own.get(i) + "'" : Text.count(own.size(), "column"),
          first.name,
          asMany ? "'" + first.elements.get(i) + "'" : Text.format("%,d", first.elements.size()));
    }
  }

  private void requireSameLength(StoredChain chain) {
    if (chain.rows().size() != drawsPerChain()) {
      throw InputException.of(
          "%s has %s, but %s has %,d. The chains of a fit must be equally long: if one is"
              + " truncated, run it again or leave it out.",
          chain.name(),
          Text.count(chain.rows().size(), "draw"),
          chains.get(0).name(),
          drawsPerChain());
    }
  }

  private void requireDistinctChains() {
    Map<List<Long>, StoredChain> seen = new HashMap<>();
    for (StoredChain chain : chains) {
      StoredChain twin = seen.putIfAbsent(chain.fingerprints(), chain);
      if (twin != null && chain.moves()) {
        throw InputException.of(
            "%s and %s are the same chain: their draws are equal, so counting both would"
                + " overstate the precision. Leave one out, and run each chain with its own"
                + " id or seed.",
            twin.name(), chain.name());
      }
    }
  }
}
