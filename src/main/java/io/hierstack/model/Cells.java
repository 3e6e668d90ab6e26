package io.hierstack.model;

import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An effect for each level: {@code cells(a)}, {@code cells(a:b)}. */
public final class Cells extends ScaledTerm<Cells> {
  /** A file is read only when fitting, so a saved formula opens without it. */
  record Source(String name, Supplier<Correlation> matrix) {}

  private static final String MISSING_LEVEL = "(missing)";

  private final List<String> columns;
  private final @Nullable Source correlation;

  Cells(List<String> columns, @Nullable Source correlation, CoefficientPrior options) {
    super(options);
    this.columns = Syntax.distinct("cells", columns);
    this.correlation = correlation;
  }

  /** Correlates the levels' effects by the matrix in a file; see {@link Correlation#read}. */
  public Cells corr(Path file) {
    return new Cells(columns, new Source(file.toString(), () -> Correlation.read(file)), options);
  }

  /** Correlates the levels' effects. */
  public Cells corr(Correlation matrix) {
    return new Cells(columns, new Source(matrix.source(), () -> matrix), options);
  }

  /** As {@link #corr(Path)}, keeping the name as it was written. */
  Cells corrNamed(String file) {
    return new Cells(columns, new Source(file, () -> Correlation.read(Path.of(file))), options);
  }

  /** The correlation between levels, read now if it was given as a file. */
  public Optional<Correlation> correlation() {
    return Optional.ofNullable(correlation).map(source -> source.matrix().get());
  }

  /** Each row's cell. Crossed levels are joined by colons; one inside a level is escaped. */
  public String[] labels(Table table) {
    List<String[]> parts = new ArrayList<>();
    columns.forEach(column -> parts.add(levels(table, column)));
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Map<String, String> shared = new HashMap<>();
    String[] labels = new String[table.rowCount()];
    StringBuilder label = new StringBuilder();
    for (int row = 0; row < labels.length; row++) {
      label.setLength(0);
      for (String[] levels : parts) {
        label.append(':').append(levels[row].replace("\\", "\\\\").replace(":", "\\:"));
      }
      labels[row] = shared.computeIfAbsent(label.substring(1), same -> same);
    }
    return labels;
  }

  @Override
  public Kind kind() {
    return Kind.CELLS;
  }

  private String[] levels(Table table, String name) {
    Column column = table.column(name);
    if (!allowsMissing() || !column.hasMissing()) {
      return column.levels();
    }
    return Arrays.stream(column.texts())
        .map(text -> text.isEmpty() ? MISSING_LEVEL : Levels.canonical(text))
        .toArray(String[]::new);
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  Cells with(CoefficientPrior options) {
    return new Cells(columns, correlation, options);
  }

  @Override
  public String toString() {
    List<String> written = new ArrayList<>();
    if (correlation != null) {
      written.add("corr=" + Syntax.quote(correlation.name(), "\""));
    }
    written.addAll(options.written());
    String crossed = columns.stream().map(Syntax::name).collect(Collectors.joining(":"));
    return Syntax.call("cells", List.of(crossed), written);
  }
}
