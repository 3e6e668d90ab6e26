package io.hierstack.encoding;

import io.hierstack.common.InputException;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.model.Correlation;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The levels of a {@code cells} term, with their correlation if it has one. */
public final class CellBasis implements Basis {
  private static final int MOST_CELLS = 100_000;

  private final Cells term;
  private final List<String> levels;
  private final Map<String, Integer> positions = new HashMap<>();
  private final double @Nullable [][] correlation;

  private CellBasis(Cells term, List<String> levels, double @Nullable [][] correlation) {
    this.term = term;
    this.levels = levels;
    this.correlation = correlation;
    levels.forEach(level -> positions.put(level, positions.size()));
  }

  static CellBasis learn(Cells term, Table table) {
    Set<String> seen = new HashSet<>(Arrays.asList(term.labels(table)));
    if (seen.size() > MOST_CELLS) {
      throw InputException.of(
          "%s has %,d cells; the limit is %,d. Merge levels, or use relu() for numbers.",
          term, seen.size(), MOST_CELLS);
    }
    List<String> levels = Levels.sorted(seen);
    return term.correlation()
        .map(omega -> correlated(term, levels, omega))
        .orElseGet(() -> new CellBasis(term, levels, null));
  }

  static CellBasis fromJson(Cells term, JsonValue json) {
    JsonValue matrix = json.path("correlation");
    return new CellBasis(
        term, json.strings("levels"), matrix.isMissing() ? null : json.matrix("correlation"));
  }

  private static CellBasis correlated(Cells term, List<String> seen, Correlation omega) {
    List<String> missing = seen.stream().filter(level -> !omega.has(level)).toList();
    if (!missing.isEmpty()) {
      throw InputException.of(
          "%s lacks %s of %s: %s. Add a row and a column for each. Its levels: %s.",
          omega.source(),
          Text.count(missing.size(), "level"),
          String.join(":", term.columns()),
          Text.list(missing),
          Text.list(omega.levels()));
    }
    List<String> levels = Levels.sorted(omega.levels());
    double[][] matrix =
        levels.stream()
            .map(row -> levels.stream().mapToDouble(level -> omega.between(row, level)).toArray())
            .toArray(double[][]::new);
    return new CellBasis(term, levels, matrix);
  }

  public List<String> levels() {
    return levels;
  }

  /** The lower Cholesky factor of the levels' correlation. */
  public Optional<double[][]> correlationFactor() {
    if (correlation == null) {
      return Optional.empty();
    }
    double[][] factor = new double[size()][size()];
    for (int i = 0; i < size(); i++) {
      System.arraycopy(correlation[i], 0, factor[i], 0, i + 1);
    }
    if (Cholesky.factorInPlace(factor, 0) >= 0) {
      throw new InputException(term + ": the matrix is too near singular. Shrink it by 0.99.");
    }
    return Optional.of(factor);
  }

  @Override
  public int size() {
    return levels.size();
  }

  @Override
  public double[][] inputs(Fields rows) {
    String[] labels = rows.cells(term);
    double[] cells = new double[labels.length];
    Arrays.setAll(cells, row -> positions.getOrDefault(labels[row], Design.Indexed.UNSEEN));
    return new double[][] {cells};
  }

  @Override
  public Design.Indexed design(double[][] inputs) {
    int[] index = new int[inputs[0].length];
    Arrays.setAll(index, row -> (int) inputs[0][row]);
    return new Design.Indexed(index);
  }

  @Override
  public Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", "cells");
    json.put("levels", levels);
    if (correlation != null) {
      json.put("correlation", correlation);
    }
    return json;
  }

  @Override
  public List<String> warnings() {
    return size() == 1
        ? List.of(term + " has one level only, so it cannot make the weights vary.")
        : Levels.caseWarning(String.join(":", term.columns()), levels).stream().toList();
  }
}
