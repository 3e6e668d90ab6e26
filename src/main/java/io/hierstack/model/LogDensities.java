package io.hierstack.model;

import io.hierstack.common.InputException;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;

/** Each model's held-out log density for each row of a table, checked and immutable. */
public final class LogDensities {
  /** A column named {@code lpd_NAME} holds the densities of the model NAME. */
  public static final String PREFIX = "lpd_";

  private static final int MOST_MODELS = 5000;

  private final List<String> models;
  private final List<String> columns;
  private final double[][] byModel;

  private LogDensities(Table table, List<String> models, List<String> columns) {
    this.models = List.copyOf(models);
    this.columns = List.copyOf(columns);
    this.byModel =
        columns.stream().map(name -> table.column(name).logDensities()).toArray(double[][]::new);
    for (int row = 0; row < rowCount(); row++) {
      if (best(row) == Double.NEGATIVE_INFINITY) {
        throw table.error(
            row,
            "every model's log density is -Inf, so no mixture can score this row. Remove it, or"
                + " compute the densities on the log scale.");
      }
    }
  }

  /** The models of the {@code lpd_NAME} columns. */
  public static LogDensities of(Table table) {
    List<String> columns =
        table.columnNames().stream().filter(LogDensities::isDensityColumn).toList();
    if (columns.size() < 2) {
      throw new InputException(
          Text.format(
              "%s has %s named lpd_NAME, but stacking needs at least two models. Rename the columns"
                  + " of log densities, or list them with --models. Its columns: %s.",
              table.source(),
              Text.count(columns.size(), "column"),
              Text.list(table.columnNames())));
    }
    return of(table, columns);
  }

  /** These models, in this order. Each is a column's name, with or without {@code lpd_}. */
  public static LogDensities of(Table table, List<String> models) {
    if (models.size() < 2 || models.size() > MOST_MODELS) {
      throw new InputException(
          Text.format(
              "Stacking needs at least two models and takes at most %,d, not %,d.",
              MOST_MODELS, models.size()));
    }
    List<String> columns = models.stream().map(model -> columnOf(table, model)).toList();
    List<String> names = new ArrayList<>();
    for (int k = 0; k < models.size(); k++) {
      String model = models.get(k);
      boolean namesColumn = model.equals(columns.get(k)) && isDensityColumn(model);
      names.add(namesColumn ? model.substring(PREFIX.length()) : model);
    }
    if (new HashSet<>(names).size() < names.size()) {
      throw new InputException("A model is listed twice in " + Text.list(models) + ". Remove one.");
    }
    return new LogDensities(table, names, columns);
  }

  public List<String> models() {
    return models;
  }

  /** The table's column for each model. */
  public List<String> columns() {
    return columns;
  }

  public int rowCount() {
    return byModel[0].length;
  }

  public double get(int row, int model) {
    return byModel[model][row];
  }

  /** The largest log density of a row, which is finite. */
  public double best(int row) {
    double best = Double.NEGATIVE_INFINITY;
    for (double[] column : byModel) {
      best = Math.max(best, column[row]);
    }
    return best;
  }

  /** A row's log density under a mixture with these weights, in the order of the models. */
  public double mixture(int row, double[] weights) {
    double[] terms = new double[byModel.length];
    Arrays.setAll(terms, k -> Math.log(weights[k]) + byModel[k][row]);
    return Stats.logSumExp(terms);
  }

  /** A copy of the values, as [model][row]. */
  public double[][] byModel() {
    return Arrays.stream(byModel).map(double[]::clone).toArray(double[][]::new);
  }

  /** Signs that the columns hold something other than log densities. */
  public List<String> warnings() {
    List<String> suspect =
        IntStream.range(0, byModel.length)
            .filter(k -> Arrays.stream(byModel[k]).allMatch(value -> value >= 0 && value <= 1))
            .filter(k -> Arrays.stream(byModel[k]).anyMatch(value -> value > 0))
            .mapToObj(columns::get)
            .toList();
    return suspect.isEmpty()
        ? List.of()
        : List.of(
            "Every value of "
                + Text.list(suspect)
                + " lies between 0 and 1, as probabilities do. Stacking needs their logarithms.");
  }

  private static boolean isDensityColumn(String name) {
    return name.startsWith(PREFIX) && name.length() > PREFIX.length();
  }

  private static String columnOf(Table table, String model) {
    if (table.has(PREFIX + model)) {
      return PREFIX + model;
    }
    if (table.has(model)) {
      return model;
    }
    List<String> candidates =
        table.columnNames().stream()
            .map(name -> isDensityColumn(name) ? name.substring(PREFIX.length()) : name)
            .toList();
    throw new InputException(
        Text.format(
            "%s has no column '%s%s' or '%s'. %s",
            table.source(), PREFIX, model, model, Text.suggest(model, candidates)));
  }
}
