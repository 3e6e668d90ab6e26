package io.hierstack.model;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.diagnostics.DensityChecks;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Each model's held-out log density for each row of a table, checked and immutable. */
public final class LogDensities {
  /** A column named {@code lpd_NAME} holds the densities of the model NAME. */
  public static final String PREFIX = "lpd_";

  /** A column named {@code pareto_k_NAME} holds the Pareto k of each of NAME's densities. */
  public static final String PARETO_K = "pareto_k_";

  /** A column named {@code pareto_k_limit_NAME} holds the highest reliable k, if it is not 0.7. */
  public static final String PARETO_K_LIMIT = PARETO_K + "limit_";

  /**
   * In a table with a row for each group, a column that had no one value for a group holds this
   * text, followed by the name of the groups' column.
   */
  public static final String VARIES_WITHIN = "varies within ";

  private static final int MOST_MODELS = 5000;

  private static final String GAP_CHOICES =
      "the value is missing, as %s is in %s. Choose: --missing-models renormalise shares each"
          + " row's weight among the models that it has; --missing-models drop drops those rows;"
          + " --models can leave out the model; or write -Inf, to count a missing forecast as a miss.";

  private final List<String> models;
  private final List<String> columns;
  private final double[][] byModel;
  private final ScoreColumns about;
  private final List<BitSet> absent = new ArrayList<>();
  private final Lazy<List<Warning>> warnings = new Lazy<>(this::check);
  private final Lazy<int[]> unreliableRows = new Lazy<>(this::findUnreliableRows);

  private LogDensities(
      Table table, List<String> models, List<String> columns, MissingModels missing) {
    this.models = List.copyOf(models);
    this.columns = List.copyOf(columns);
    this.about = new ScoreColumns(table);
    this.byModel = new double[columns.size()][];
    for (int k = 0; k < byModel.length; k++) {
      Column column = table.column(columns.get(k));
      BitSet gaps = new BitSet();
      IntStream.range(0, table.rowCount()).filter(column::isMissing).forEach(gaps::set);
      if (!gaps.isEmpty() && missing != MissingModels.RENORMALISE) {
        throw column.error(
            gaps.nextSetBit(0),
            Text.format(GAP_CHOICES, models.get(k), Text.count(gaps.cardinality(), "row")));
      }
      absent.add(gaps);
      byModel[k] = gaps.isEmpty() ? column.logDensities() : aroundGaps(table, column.name(), gaps);
    }
    for (int row = 0; row < rowCount(); row++) {
      if (best(row) == Double.NEGATIVE_INFINITY) {
        throw table.error(
            row,
            (presentCount(row) == 0
                    ? "every model is missing"
                    : "every model's log density is -Inf")
                + ", so no mixture can score this row. Remove it, or"
                + " compute the densities on the log scale.");
      }
    }
    if (hasGaps()) {
      IntStream.range(0, rowCount()).forEach(this::fillGaps);
    }
  }

  /** The models of the {@code lpd_NAME} columns. */
  public static LogDensities of(Table table) {
    return of(table, columnsIn(table));
  }

  /** The table's {@code lpd_NAME} columns, of which there must be two or more. */
  public static List<String> columnsIn(Table table) {
    List<String> columns =
        table.columnNames().stream().filter(LogDensities::isDensityColumn).toList();
    if (columns.size() < 2) {
      throw InputException.of(
          "%s has %s named lpd_NAME, but stacking needs at least two models. %s Its"
              + " columns: %s.",
          table.source(),
          Text.count(columns.size(), "column"),
          remedy(table),
          Text.list(table.columnNames()));
    }
    return columns;
  }

  /** These models, in this order. Each is a column's name, with or without {@code lpd_}. */
  public static LogDensities of(Table table, List<String> models) {
    return of(table, models, MissingModels.REFUSE);
  }

  /**
   * The same, where {@code RENORMALISE} allows a model to be missing in some rows. Every row of the
   * table is kept, so take {@link #usableRows} first.
   */
  public static LogDensities of(Table table, List<String> models, MissingModels missing) {
    if (models.size() < 2 || models.size() > MOST_MODELS) {
      throw InputException.of(
          "Stacking needs at least two models and takes at most %,d, not %,d.",
          MOST_MODELS, models.size());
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
    return new LogDensities(table, names, columns, missing);
  }

  /**
   * The rows to keep: under {@code DROP} those with all models, under {@code RENORMALISE} with any.
   */
  public static int[] usableRows(Table table, List<String> models, MissingModels missing) {
    List<Column> columns =
        models.stream().map(model -> table.column(columnOf(table, model))).toList();
    return IntStream.range(0, table.rowCount())
        .filter(
            row ->
                switch (missing) {
                  case REFUSE -> true;
                  case RENORMALISE -> columns.stream().anyMatch(column -> !column.isMissing(row));
                  case DROP -> columns.stream().noneMatch(column -> column.isMissing(row));
                })
        .toArray();
  }

  /** The models' names. */
  public List<String> models() {
    return models;
  }

  /** The table's column for each model. */
  public List<String> columns() {
    return columns;
  }

  /** The table's columns that hold Pareto k. Keep them with the densities. */
  public List<String> diagnosticColumns() {
    return about.names();
  }

  /** The rows, counted from 0, in which some model's Pareto k is too high to trust its score. */
  public int[] unreliableRows() {
    return unreliableRows.get().clone();
  }

  /** The reason, if this column is a Pareto k, or varies within groups that are scored whole. */
  public Optional<String> whyNoInput(String column) {
    return about.whyNoInput(column);
  }

  /** Refuses a column for which {@link #whyNoInput} has a reason. */
  public void requireInput(String column) {
    Optional<String> why = whyNoInput(column);
    if (why.isPresent()) {
      throw new InputException("The weights cannot depend on " + column + ": " + why.get());
    }
  }

  /** The number of rows. */
  public int rowCount() {
    return byModel[0].length;
  }

  /** Whether any model is missing in any row. */
  public boolean hasGaps() {
    return absent.stream().anyMatch(gaps -> !gaps.isEmpty());
  }

  /** Whether this model has a density in this row. */
  public boolean isPresent(int row, int model) {
    return !absent.get(model).get(row);
  }

  /**
   * Where the model is missing, this is the score of the others' equal mixture, which stands in for
   * it when it is judged alone. Every model's total then covers the same rows.
   */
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

  /**
   * A row's log density under a mixture with these weights, in the order of the models. They are
   * renormalised over the models present.
   */
  public double mixture(int row, double[] weights) {
    double[] used = presentCount(row) == weights.length ? weights : renormalised(row, weights);
    double[] terms = new double[byModel.length];
    Arrays.setAll(terms, k -> Math.log(used[k]) + byModel[k][row]);
    return Stats.logSumExp(terms);
  }

  /** A copy of the values, as [model][row]. */
  public double[][] byModel() {
    return Arrays.stream(byModel).map(double[]::clone).toArray(double[][]::new);
  }

  /** Signs that the columns hold something other than log densities, or unreliable ones. */
  public List<Warning> typedWarnings() {
    return warnings.get();
  }

  /** The messages of {@link #typedWarnings}. */
  public List<String> warnings() {
    return Warning.messages(typedWarnings());
  }

  private List<Warning> check() {
    double[][] scores = byModel();
    for (int k = 0; k < scores.length; k++) {
      double[] column = scores[k];
      absent.get(k).stream().forEach(row -> column[row] = Double.NaN);
    }
    List<Warning> found = new ArrayList<>(DensityChecks.of(models, scores, about.areOfGroups()));
    found.addAll(about.warnings(models));
    return List.copyOf(found);
  }

  private int[] findUnreliableRows() {
    return about.warnings(models).stream()
        .flatMapToInt(warning -> warning.rows().stream().mapToInt(Integer::intValue))
        .distinct()
        .sorted()
        .toArray();
  }

  private static String remedy(Table table) {
    List<String> names = table.columnNames();
    if (names.stream().anyMatch(name -> name.matches("(?i)(p|mean|q[\\d.]+)_.+"))) {
      return "To score its predictions, name what was observed with --outcome COLUMN.";
    }
    if (names.stream().anyMatch(name -> name.matches("(?i)\\.?model.*"))) {
      return "If it is long, with a row for each observation and model, it needs one column for"
          + " each model, or columns named model and lpd (in Java, call Predictions.wide).";
    }
    return "Rename the columns of log densities, or list them with --models.";
  }

  private int presentCount(int row) {
    int count = 0;
    for (BitSet gaps : absent) {
      count += gaps.get(row) ? 0 : 1;
    }
    return count;
  }

  /** If the models present have no weight at all, they share it equally. */
  private double[] renormalised(int row, double[] weights) {
    double[] kept = new double[weights.length];
    Arrays.setAll(kept, k -> isPresent(row, k) ? weights[k] + Double.MIN_NORMAL : 0);
    double total = Stats.sum(kept);
    return Arrays.stream(kept).map(weight -> weight / total).toArray();
  }

  private void fillGaps(int row) {
    double standIn = mixture(row, new double[byModel.length]);
    for (int k = 0; k < byModel.length; k++) {
      if (!isPresent(row, k)) {
        byModel[k][row] = standIn;
      }
    }
  }

  private static double[] aroundGaps(Table table, String column, BitSet gaps) {
    int[] present = IntStream.range(0, table.rowCount()).filter(row -> !gaps.get(row)).toArray();
    double[] known = table.select(List.of(column)).rows(present).column(column).logDensities();
    double[] values = new double[table.rowCount()];
    Arrays.fill(values, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < present.length; i++) {
      values[present[i]] = known[i];
    }
    return values;
  }

  private static boolean isDensityColumn(String name) {
    return name.regionMatches(true, 0, PREFIX, 0, PREFIX.length())
        && name.length() > PREFIX.length();
  }

  private static String columnOf(Table table, String model) {
    if (table.has(PREFIX + model)) {
      return PREFIX + model;
    }
    for (String name : table.columnNames()) {
      if (isDensityColumn(name) && name.substring(PREFIX.length()).equals(model)) {
        return name;
      }
    }
    if (table.has(model)) {
      return model;
    }
    List<String> candidates =
        table.columnNames().stream()
            .map(name -> isDensityColumn(name) ? name.substring(PREFIX.length()) : name)
            .toList();
    throw InputException.of(
        "%s has no column '%s%s' or '%s'. %s",
        table.source(), PREFIX, model, model, Text.suggest(model, candidates));
  }
}
