package io.hierstack.evaluate;

import io.hierstack.Weights;
import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Turns weights into predictions, by mixing the models' forecasts or predictive draws, or averaging
 * their point predictions, row by row. Models are matched by name; one that has no weight in any
 * row may be left out. Immutable: each setting returns a copy.
 *
 * <pre>{@code
 * List<BlendedRow> rows = Blend.of(fit.meanWeights(table)).seed(1).mix(drawsByModel);
 * }</pre>
 */
public final class Blend {
  private static final int MOST_DRAWS = 1_000_000;
  private static final int AS_MANY_AS_THE_SMALLEST_MODEL = 0;
  private static final int VALUES_IN_A_BLOCK = 1 << 21;

  /** Generous, so that weights copied from a printed table pass. */
  private static final double SUM_TOLERANCE = 0.01;

  private final List<String> models;
  private final double[][] weights;
  private final int draws;
  private final long seed;

  private Blend(List<String> models, double[][] weights, int draws, long seed) {
    this.models = models;
    this.weights = weights;
    this.draws = draws;
    this.seed = seed;
  }

  /** Blends by a fit's mean weights in each row. */
  public static Blend of(Weights weights) {
    return of(
        weights.models(),
        IntStream.range(0, weights.rowCount()).mapToObj(weights::row).toArray(double[][]::new));
  }

  /** From weights by row and model. */
  public static Blend of(List<String> models, double[][] weights) {
    if (Set.copyOf(models).size() < models.size()) {
      throw new InputException("A model is listed twice in " + Text.list(models) + ".");
    }
    double[][] checked = new double[weights.length][];
    Arrays.setAll(checked, row -> onSimplex(weights[row], models.size(), row));
    return new Blend(List.copyOf(models), checked, AS_MANY_AS_THE_SMALLEST_MODEL, 1);
  }

  /** Draws for each row. By default, as many as the model with the fewest has. */
  public Blend draws(int count) {
    if (count < 1 || count > MOST_DRAWS) {
      throw InputException.of("--draws must be from 1 to %,d, but is %,d.", MOST_DRAWS, count);
    }
    return new Blend(models, weights, count, seed);
  }

  /** The seed, 1 by default. */
  public Blend seed(long seed) {
    return new Blend(models, weights, draws, seed);
  }

  /** The models whose predictions are needed: those with weight in some row. */
  public List<String> neededModels() {
    return IntStream.range(0, models.size())
        .filter(k -> Arrays.stream(weights).anyMatch(row -> row[k] > 0))
        .mapToObj(models::get)
        .toList();
  }

  /** Refuses these names unless all are models and none that is needed is missing. */
  public void checkNames(Collection<String> given) {
    for (String name : given) {
      if (!models.contains(name)) {
        throw new InputException(
            "The weights have no model '" + name + "'. " + Text.suggest(name, models));
      }
    }
    List<String> missing = neededModels().stream().filter(name -> !given.contains(name)).toList();
    if (!missing.isEmpty()) {
      throw InputException.of(
          "Give predictions for %s too: every model with weight is needed.", Text.list(missing));
    }
  }

  /** Each row's weighted mean of the models' means or probabilities (never of their logits). */
  public double[] mean(Map<String, double[]> predictions) {
    checkNames(predictions.keySet());
    double[] means = new double[weights.length];
    for (int k = 0; k < models.size(); k++) {
      double[] values = predictions.get(models.get(k));
      if (values == null) {
        continue;
      }
      checkRows(models.get(k), values.length);
      for (int row = 0; row < means.length; row++) {
        if (weights[row][k] == 0 && Double.isNaN(values[row])) {
          continue;
        }
        if (!Double.isFinite(values[row])) {
          throw InputException.of(
              "Model '%s', row %d: a prediction must be finite, but is %s.",
              models.get(k), row + 1, values[row]);
        }
        means[row] += weights[row][k] * values[row];
      }
    }
    return means;
  }

  /**
   * Each row's mixture of the models' forecasts. A model may be missing only where it has no
   * weight: the weights of {@code fit.renormalising()} see to that.
   */
  public List<Predictive> mixtures(Predictions predictions) {
    checkNames(predictions.models());
    predictions.models().forEach(model -> checkRows(model, predictions.table().rowCount()));
    int[] places = predictions.models().stream().mapToInt(models::indexOf).toArray();
    List<Predictive> mixtures = new ArrayList<>();
    for (int row = 0; row < weights.length; row++) {
      double[] shares = new double[places.length];
      for (int k = 0; k < places.length; k++) {
        shares[k] = weights[row][places[k]];
        if (shares[k] > 0 && predictions.get(row, k).isEmpty()) {
          throw predictions
              .table()
              .error(
                  row,
                  "model '"
                      + models.get(places[k])
                      + "' has weight but no prediction. Use the weights of fit.renormalising().");
        }
      }
      mixtures.add(predictions.mixture(row, shares));
    }
    return List.copyOf(mixtures);
  }

  /** All rows' blended draws. Each model gives one element for each row, in any number of draws. */
  public List<BlendedRow> mix(Map<String, VariableDraws> predictions) {
    List<BlendedRow> rows = new ArrayList<>();
    forEachRow(predictions, rows::add);
    return List.copyOf(rows);
  }

  /** The same rows as {@link #mix}, in order, holding only a few in memory at a time. */
  public void forEachRow(Map<String, VariableDraws> predictions, Consumer<BlendedRow> action) {
    int count = drawCount(predictions);
    long valuesInARow = predictions.values().stream().mapToLong(VariableDraws::size).sum();
    int width = (int) Math.max(1, VALUES_IN_A_BLOCK / Math.max(1, valuesInARow));
    for (int from = 0; from < weights.length; from += width) {
      int to = Math.min(weights.length, from + width);
      double[][][] block = block(predictions, from, to);
      for (int row = from; row < to; row++) {
        Parallel.checkInterrupt();
        double[] mixed =
            RowMixer.mix(weights[row], block[row - from], count, Seeds.stream(seed, row));
        action.accept(new BlendedRow(row, mixed));
      }
    }
  }

  /** How many draws each row gets from these predictions, which are refused if they do not fit. */
  public int drawCount(Map<String, VariableDraws> predictions) {
    checkNames(predictions.keySet());
    predictions.forEach((model, source) -> checkRows(model, source.elements()));
    return draws == AS_MANY_AS_THE_SMALLEST_MODEL
        ? predictions.values().stream().mapToInt(VariableDraws::size).min().orElse(0)
        : draws;
  }

  /** Checked draws by row, model and draw. */
  private double[][][] block(Map<String, VariableDraws> predictions, int from, int to) {
    double[][][] block = new double[to - from][models.size()][0];
    for (int k = 0; k < models.size(); k++) {
      VariableDraws source = predictions.get(models.get(k));
      if (source != null) {
        double[][] byRow = source.block(from, to);
        for (int row = from; row < to; row++) {
          block[row - from][k] = finite(byRow[row - from], source, row);
        }
      }
    }
    return block;
  }

  private void checkRows(String model, int rows) {
    if (rows != weights.length) {
      throw InputException.of(
          "Model '%s' predicts %s, but there are weights for %,d. Predict exactly the rows of"
              + " the new table, in its order.",
          model, Text.count(rows, "row"), weights.length);
    }
  }

  private static double[] finite(double[] draws, VariableDraws source, int row) {
    for (int draw = 0; draw < draws.length; draw++) {
      if (!Double.isFinite(draws[draw])) {
        throw source.error(
            row, draw, "a predictive draw must be finite. Look for an overflow in the model.");
      }
    }
    return draws;
  }

  private static double[] onSimplex(double[] weights, int models, int row) {
    double total = Stats.sum(weights);
    if (weights.length != models
        || Arrays.stream(weights).anyMatch(weight -> weight < 0)
        || !(Math.abs(total - 1) <= SUM_TOLERANCE)) {
      throw InputException.of(
          "Row %d needs %s that are not negative and sum to 1, but has %s.",
          row + 1,
          Text.count(models, "weight"),
          Text.list(Arrays.stream(weights).boxed().toList()));
    }
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }
}
