package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.draws.StanComments.Method;
import io.hierstack.internal.Text;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The files of one fit, checked to belong together. */
final class DrawSet implements DrawSource {
  /** Each row costs one read of the temporary file a block, so blocks are wider there. */
  private static final int SPILLED_WIDTH = 512;

  private final List<DrawFile> files;
  private final List<Chain> chains;
  private final List<RowStore.Stored> rows;
  private final RowStore store;

  DrawSet(List<DrawFile> files, RowStore store) {
    this.files = files;
    this.chains = files.stream().flatMap(file -> file.chains().stream()).toList();
    this.rows = chains.stream().flatMap(c -> c.rows().stream()).map(DrawRow::values).toList();
    this.store = store;
    files.forEach(this::requireSameColumns);
    chains.forEach(this::requireSameLength);
    requireDistinctChains();
  }

  Draws toDraws() {
    double[][] columns = new double[names().size()][rows.size()];
    copy(0, columns.length, columns);
    return new Draws(names(), chains.size(), drawsPerChain(), columns);
  }

  /** Refuses a point estimate, which has no spread to work with. */
  VariableDraws toVariable() {
    Set<String> warnings = new LinkedHashSet<>();
    for (DrawFile file : files) {
      warnings.addAll(file.warnings());
      Method method = file.method();
      if (method == Method.OPTIMIZE) {
        throw new InputException(
            file.name()
                + " holds an optimiser's point estimate, not posterior draws. Run the model with"
                + " method=sample.");
      }
      if (method != Method.SAMPLE && method != Method.GENERATE_QUANTITIES) {
        warnings.add(
            Text.format(
                "These draws are from an approximation (method=%s), and nothing here checks or"
                    + " corrects its error. Prefer draws from method=sample.",
                method.label()));
      }
    }
    List<String> models =
        files.stream().map(DrawFile::model).filter(model -> !model.isEmpty()).distinct().toList();
    if (models.size() > 1) {
      warnings.add(
          Text.format(
              "The files are read as chains of one fit, but come from different programs (%s)."
                  + " Give each model its own --model NAME=GLOB.",
              Text.list(models)));
    }
    return new VariableDraws(names(), chains.size(), drawsPerChain(), this, List.copyOf(warnings));
  }

  @Override
  public void copy(int first, int count, double[][] into) {
    store.copyColumns(rows, first, count, into);
  }

  @Override
  public int bestWidth() {
    return store.hasSpilled() ? SPILLED_WIDTH : CACHED_WIDTH;
  }

  @Override
  public String locate(int draw) {
    Chain chain = chains.get(draw / drawsPerChain());
    return chain.file() + ", line " + chain.rows().get(draw % drawsPerChain()).line();
  }

  @Override
  public void close() {
    store.close();
  }

  private List<String> names() {
    return files.get(0).columns();
  }

  private int drawsPerChain() {
    return chains.get(0).rows().size();
  }

  private void requireSameColumns(DrawFile file) {
    List<String> own = file.columns();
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
    throw new InputException(
        Text.format(
            "%s %s, so they are not chains of one fit. Check the file names.",
            file.name(), difference));
  }

  private void requireSameLength(Chain chain) {
    if (chain.rows().size() != drawsPerChain()) {
      throw new InputException(
          Text.format(
              "%s has %s, but %s has %,d. The chains of a fit must be equally long: if one is"
                  + " truncated, run it again or leave it out.",
              chain.name(),
              Text.count(chain.rows().size(), "draw"),
              chains.get(0).name(),
              drawsPerChain()));
    }
  }

  private void requireDistinctChains() {
    Map<List<Long>, Chain> seen = new HashMap<>();
    for (Chain chain : chains) {
      Chain twin = seen.putIfAbsent(chain.fingerprints(), chain);
      if (twin != null && chain.moves()) {
        throw new InputException(
            Text.format(
                "%s and %s are the same chain: their draws are equal, so counting both would"
                    + " overstate the precision. Leave one out, and run each chain with its own"
                    + " id or seed.",
                twin.name(), chain.name()));
      }
    }
  }
}
