package io.hierstack;

import io.hierstack.blending.BlendColumns;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.Table;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The final forecast of each new row, which is made when it is asked for. Immutable and
 * thread-safe.
 *
 * <pre>{@code
 * Blended blended = fit.blend(newRows);
 * double upper = blended.get(0).quantile(0.95);
 * blended.table().write(Path.of("blended.csv"));
 * }</pre>
 */
public final class Blended extends AbstractList<Predictive> implements RandomAccess {
  private static final int ROWS_IN_A_TASK = 256;

  private final UsableRows usable;
  private final Table keys;
  private final List<String> classes;
  private final IntFunction<Predictive> forecasts;

  Blended(UsableRows usable, Table keys, List<String> classes, IntFunction<Predictive> forecasts) {
    this.usable = usable;
    this.keys = keys;
    this.classes = classes;
    this.forecasts = forecasts;
  }

  @Override
  public Predictive get(int index) {
    return forecasts.apply(Objects.checkIndex(index, size()));
  }

  @Override
  public int size() {
    return usable.rows().length;
  }

  /** Which input row each forecast is for. These are all of them, unless some were dropped. */
  public int[] rows() {
    return usable.rows().clone();
  }

  /** The models' mean weights in those rows. */
  public Weights weights() {
    return usable.weights();
  }

  /** The classes that the forecasts number from 0; empty if the outcome is a number. */
  public List<String> classes() {
    return classes;
  }

  /** The columns that identify each row, which are a panel's series and date; else none. */
  public Table keys() {
    return keys;
  }

  /** Doubts about the new rows, each with a remedy. */
  public List<Warning> typedWarnings() {
    return usable.warnings();
  }

  /**
   * The forecasts as columns of numbers: {@code mean}, {@code sd} and these quantiles (by default
   * {@code q05}, {@code q50} and {@code q95}), or {@code p_CLASS} for each class.
   */
  public Map<String, double[]> columns(double... quantiles) {
    BlendColumns layout =
        new BlendColumns(classes, quantiles.length == 0 ? BlendColumns.usualLevels() : quantiles);
    List<String> names = layout.names();
    double[][] values = new double[names.size()][size()];
    Parallel.forEach(
        (size() + ROWS_IN_A_TASK - 1) / ROWS_IN_A_TASK,
        task -> {
          int end = Math.min(size(), (task + 1) * ROWS_IN_A_TASK);
          for (int row = task * ROWS_IN_A_TASK; row < end; row++) {
            double[] line = layout.values(get(row));
            for (int c = 0; c < line.length; c++) {
              values[c][row] = line[c];
            }
          }
        });
    Map<String, double[]> columns = new LinkedHashMap<>();
    names.forEach(name -> columns.put(name, values[columns.size()]));
    return columns;
  }

  /** What the {@code blend} command writes: the keys, the columns, and the likeliest class. */
  public Table table(double... quantiles) {
    Table.Builder table = Table.builder();
    keys.columnNames().forEach(name -> table.add(keys.column(name)));
    Map<String, double[]> columns = columns(quantiles);
    columns.forEach(table::add);
    if (!classes.isEmpty()) {
      double[][] byRow = Stats.transpose(columns.values().toArray(double[][]::new));
      table.add(
          BlendColumns.LIKELIEST,
          IntStream.range(0, size())
              .mapToObj(row -> classes.get(Stats.argMax(byRow[row])))
              .toArray(String[]::new));
    }
    return table.build();
  }
}
