package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.draws.StanComments.Method;
import io.hierstack.internal.strings.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The files of one fit, checked to belong together. */
final class DrawSet {
  private final List<DrawFile> files;
  private final List<StoredChain> chains;
  private final StoredDraws source;
  private final Set<Warning> warnings = new LinkedHashSet<>();

  private DrawSet(List<DrawFile> files, RowStore store) {
    this.files = files;
    this.chains = files.stream().flatMap(file -> file.chains().stream()).toList();
    List<RowStore.Stored> rows =
        chains.stream().flatMap(c -> c.rows().stream()).map(DrawRow::values).toList();
    this.source = new StoredDraws(chains, rows, store);
    files.forEach(this::requireSameColumns);
    chains.forEach(this::requireSameLength);
    requireDistinctChains();
    files.forEach(this::noteDoubts);
  }

  static DrawSet read(List<Path> files, ColumnChoice choice, long memoryBytes, Progress progress) {
    RowStore store = new RowStore(memoryBytes);
    try {
      return new DrawSet(AnyFormat.readAll(files, choice, store, progress), store);
    } catch (RuntimeException | Error e) {
      store.close();
      throw e;
    }
  }

  boolean isAnonymous() {
    return files.get(0).elements().anonymous();
  }

  Draws toDraws() {
    double[][] columns = new double[names().size()][source.rows().size()];
    source.copy(0, columns.length, columns);
    return new Draws(names(), chains.size(), drawsPerChain(), columns);
  }

  /** Refuses a point estimate, which has no spread to work with. */
  VariableDraws toVariable() {
    for (DrawFile file : files) {
      if (file.method() == Method.OPTIMIZE) {
        source.close();
        throw new InputException(
            file.name()
                + " holds an optimiser's point estimate, not posterior draws. Run the model with"
                + " method=sample.");
      }
    }
    List<String> models =
        files.stream().map(DrawFile::model).filter(model -> !model.isEmpty()).distinct().toList();
    if (models.size() > 1) {
      warnings.add(
          Warning.Kind.DIFFERENT_PROGRAMS.saying(
              Text.format(
                  "The files are read as chains of one fit, but come from different programs (%s)."
                      + " Give each model its own --model NAME=GLOB.",
                  Text.list(models))));
    }
    Observations observations = files.get(0).elements().observations();
    return new VariableDraws(
        names(), observations, chains.size(), drawsPerChain(), source, List.copyOf(warnings));
  }

  private void noteDoubts(DrawFile file) {
    warnings.addAll(file.elements().warnings());
    if (file.method() != Method.SAMPLE && file.method() != Method.GENERATE_QUANTITIES) {
      warnings.add(
          Warning.Kind.APPROXIMATE_DRAWS.saying(
              Text.format(
                  "These draws are from an approximation (method=%s), and nothing here checks or"
                      + " corrects its error. Prefer draws from method=sample.",
                  file.method().label())));
    }
  }

  private List<String> names() {
    return files.get(0).elements().names();
  }

  private int drawsPerChain() {
    return chains.get(0).rows().size();
  }

  private void requireSameColumns(DrawFile file) {
    List<String> own = file.elements().names();
    if (own.equals(names())) {
      return;
    }
    String difference =
        Text.format(
            "has %s where %s has %,d",
            Text.count(own.size(), "column"), files.get(0).name(), names().size());
    if (own.size() == names().size()) {
      int i = 0;
      while (own.get(i).equals(names().get(i))) {
        i++;
      }
      difference =
          Text.format(
              "has '%s' where %s has '%s'", own.get(i), files.get(0).name(), names().get(i));
    }
    throw InputException.of(
        "%s %s, so they are not chains of one fit. Check the file names.", file.name(), difference);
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
