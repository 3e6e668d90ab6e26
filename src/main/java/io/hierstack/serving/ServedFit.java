package io.hierstack.serving;

import io.hierstack.blending.CompiledFit;
import io.hierstack.calibration.Mix;
import io.hierstack.common.InputException;
import io.hierstack.encoding.Fields;
import io.hierstack.encoding.Inputs;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.model.MissingModels;
import io.hierstack.panel.Panel;
import io.hierstack.predictive.PredictionColumns;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Weighs and blends single rows, by a fit that was cut down to serve. Thread-safe. */
public final class ServedFit {
  /**
   * How far it is from the whole fit, over some training rows.
   *
   * @param mean of a weight, on average
   * @param largest of a weight, at most
   * @param blend of a forecast, in its sds; NaN if training had no predictions to measure that by
   */
  public record Errors(double mean, double largest, double blend) {}

  private static final int MOST_SETS_OF_KEYS = 64;

  private final CompiledFit fit;
  private final Errors errors;
  private final List<String> inputs;

  /** A service's rows nearly always have the same keys, whose names need reading only once. */
  private final Map<Set<String>, PredictionColumns> columnsByKeys = new ConcurrentHashMap<>();

  public ServedFit(CompiledFit fit, Errors errors) {
    this.fit = fit;
    this.errors = errors;
    this.inputs =
        Stream.concat(
                fit.predictor().model().formula().columns().stream(),
                fit.calibration().get().stream().flatMap(learned -> learned.inputs().stream()))
            .distinct()
            .toList();
  }

  public CompiledFit fit() {
    return fit;
  }

  public Errors errors() {
    return errors;
  }

  public List<String> inputs() {
    return inputs;
  }

  /** The row's weights, of which the models that are named as missing get none. */
  public double[] weights(Map<String, ?> row, List<String> missing) {
    return weights(fields(row, missing), missing);
  }

  /** The models that a row shows to be missing, if the fit renormalises; else none. */
  public List<String> missingFrom(Map<String, ?> row) {
    if (fit.missing() != MissingModels.RENORMALISE) {
      return List.of();
    }
    List<String> unscored = modelsWithout(k -> hasDensity(row, fit.densityColumns().get(k)));
    if (unscored.size() < fit.models().size()) {
      return unscored;
    }
    PredictionColumns columns = columns(row);
    double[] cells = cells(row, columns);
    List<String> missing = modelsWithout(k -> columns.isPresent(k, cells));
    return missing.size() < fit.models().size() ? missing : List.of();
  }

  public boolean isUnseen(Map<String, ?> row) {
    var model = fit.predictor().model();
    return !model.unseenRows(model.checkedInputs(fields(row, missingFrom(row)))).isEmpty();
  }

  public Predictive blend(Map<String, ?> row) {
    PredictionColumns columns = columns(row);
    List<Optional<Predictive>> forecasts = columns.forecasts(cells(row, columns));
    List<String> missing = modelsWithout(k -> forecasts.get(k).isPresent());
    if (missing.size() == forecasts.size()) {
      throw InputException.of(
          "The row has no prediction of %s. Give keys such as mean_NAME or p_NAME, as in training.",
          Text.list(missing));
    }
    Fields fields = fields(row, missing);
    boolean renormalises = fit.missing() == MissingModels.RENORMALISE;
    double[] weights = weights(fields, renormalises ? missing : List.of());
    if (missing.stream().anyMatch(model -> weights[fit.models().indexOf(model)] > 0)) {
      throw refusal(missing);
    }
    @Nullable Predictive[] parts = new Predictive[weights.length];
    for (int k = 0; k < parts.length; k++) {
      parts[k] = forecasts.get(k).orElse(null);
    }
    Mix mix = new Mix(parts, weights);
    return fit.calibration().get().map(it -> it.forecast(mix, fields)).orElseGet(mix::mixture);
  }

  /** The arrays that the fit reads, as a table. */
  public Table table(Map<String, ?> arrays) {
    List<String> names = new ArrayList<>(inputs);
    names.addAll(columns(arrays).names());
    names.addAll(fit.densityColumns());
    fit.panel().ifPresent(panel -> names.addAll(panel.columns().all()));
    // With constant weights that may be none, and then any array tells how many rows there are.
    List<String> read = names.stream().distinct().filter(arrays::containsKey).toList();
    return JavaRow.table(
        "the batch", arrays, read.isEmpty() ? arrays.keySet().stream().limit(1).toList() : read);
  }

  public static InputException refusal(List<String> missing) {
    return InputException.of(
        "There is no prediction of %s. To mix the others, use weigher.renormalising().",
        Text.list(missing));
  }

  private double[] weights(Fields fields, List<String> missing) {
    Inputs row = fit.predictor().model().checkedInputs(fields);
    if (missing.isEmpty()) {
      return fit.predictor().meanWeights(row);
    }
    return fit.predictor()
        .meanWeights(
            row.without(
                fit.models().stream()
                    .map(model -> new double[] {missing.contains(model) ? 1 : 0})
                    .toArray(double[][]::new)));
  }

  /** The row, with its horizon if it lacks one, and nulls for the keys of its missing models. */
  private Fields fields(Map<String, ?> row, List<String> missing) {
    // One row cannot show where its forecast began, so it must have an origin to get a horizon.
    Optional<Panel> panel =
        fit.panel()
            .filter(it -> inputs.contains(Panel.HORIZON) && !row.containsKey(Panel.HORIZON))
            .filter(it -> it.columns().origin().filter(row::containsKey).isPresent());
    if (missing.isEmpty() && panel.isEmpty()) {
      return new JavaRow(row);
    }
    Map<String, @Nullable Object> filled = new HashMap<>(row);
    for (String model : missing) {
      fit.predictor().model().columnsOf(model).forEach(name -> filled.putIfAbsent(name, null));
    }
    if (panel.isPresent()) {
      var names = panel.get().columns();
      Table dates = new JavaRow(row).table(List.of(names.origin().orElseThrow(), names.date()));
      filled.put(Panel.HORIZON, fit.withHorizon(dates).column(Panel.HORIZON).numbers()[0]);
    }
    return new JavaRow(filled);
  }

  private PredictionColumns columns(Map<String, ?> row) {
    PredictionColumns known = columnsByKeys.get(row.keySet());
    if (known != null) {
      return known;
    }
    if (columnsByKeys.size() >= MOST_SETS_OF_KEYS) {
      columnsByKeys.clear();
    }
    return columnsByKeys.computeIfAbsent(new HashSet<>(row.keySet()), fit::predictionColumns);
  }

  public List<String> modelsWithout(IntPredicate isPresent) {
    List<String> missing = new ArrayList<>();
    for (int k = 0; k < fit.models().size(); k++) {
      if (!isPresent.test(k)) {
        missing.add(fit.models().get(k));
      }
    }
    return missing;
  }

  private static boolean hasDensity(Map<String, ?> row, String column) {
    return Stream.of(column, LogDensities.PREFIX + column)
        .anyMatch(name -> row.containsKey(name) && !Double.isNaN(new JavaRow(row).number(name)));
  }

  private static double[] cells(Map<String, ?> row, PredictionColumns columns) {
    return columns.names().stream().mapToDouble(new JavaRow(row)::number).toArray();
  }
}
