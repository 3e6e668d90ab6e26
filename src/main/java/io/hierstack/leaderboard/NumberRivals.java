package io.hierstack.leaderboard;

import static io.hierstack.internal.math.Stats.each;
import static io.hierstack.leaderboard.NumberSummaries.HIGHEST;
import static io.hierstack.leaderboard.NumberSummaries.LEVELS;
import static io.hierstack.leaderboard.NumberSummaries.MEAN;
import static io.hierstack.leaderboard.NumberSummaries.MEDIAN;
import static io.hierstack.leaderboard.NumberSummaries.MIDDLE;
import static io.hierstack.leaderboard.NumberSummaries.WIDTH;

import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.IndexSort;
import io.hierstack.internal.math.Losses;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Support;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Combines forecasts of numbers by averaging their means and quantiles, or by regression. Every
 * value here is an excess over the row's outcome, as in {@link NumberSummaries}.
 */
final class NumberRivals implements Rivals {
  /** Enough rows to choose between two kinds of interval; a closer contest does not matter. */
  private static final int ROWS_TO_CHOOSE_A_SPREAD = 20_000;

  /** A prior that lets each model's coefficient stray about this far from an equal share. */
  private static final double COEFFICIENT_SD = 1;

  private final Predictions predictions;
  private final ModelSummaries models;
  private final double[] weights;
  private final IntToDoubleFunction scale;
  private final boolean panel;
  private final boolean points;
  private final Support support;

  /** The median of the models' summaries in each row, which needs no training. */
  private final Lazy<double[][]> medians;

  /** The scale is what each row's errors are divided by in training. */
  NumberRivals(
      Predictions predictions,
      ModelSummaries models,
      double[] weights,
      IntToDoubleFunction scale,
      boolean panel) {
    this.predictions = predictions;
    this.models = models;
    this.weights = weights;
    this.scale = scale;
    this.panel = panel;
    points = predictions.scoring().learnsFromRows();
    support = predictions.support();
    medians =
        new Lazy<>(
            () ->
                IntStream.range(0, weights.length).mapToObj(this::median).toArray(double[][]::new));
  }

  @Override
  public Map<String, Combination> train(int[] rows) {
    Map<String, Combination> rivals = new LinkedHashMap<>();
    rivals.put(AVERAGE, withBestSpread(models::average, row -> models.average(row, MEAN), rows));
    rivals.put(GREEDY, greedy(rows));
    rivals.put("the linear stack", around(linear(rows), rows));
    if (panel) {
      rivals.put(
          "the median",
          withBestSpread(row -> medians.get()[row].clone(), row -> medians.get()[row][MEAN], rows));
    } else {
      double mean = mean(rows, predictions::observed);
      rivals.put(CONSTANT, around(row -> mean - predictions.observed(row), scale, rows));
    }
    rivals.replaceAll((name, rival) -> row -> onSupport(rival.summary(row), row));
    return rivals;
  }

  /** The mean, the median and the quantiles are each selected by their own loss. */
  private Combination greedy(int[] rows) {
    double[] roots = each(rows, row -> Math.sqrt(weights[row]) / scale.applyAsDouble(row));
    double[] means = models.weightedAt(Greedy.bySquares(cells(rows, i -> MEAN, roots)), MEAN);
    double[] factors = each(rows, this::lossFactor);
    double[] halves = each(rows, row -> 0.5);
    double[] medians =
        models.weightedAt(Greedy.byPinball(cells(rows, i -> MEDIAN, factors), halves), MEDIAN);
    // With many rows, each needs to offer only a few of its levels, which rotate from row to row.
    int stride = Math.max(1, Math.min(LEVELS.length - 1, rows.length / 1000));
    int[] picked = IntStream.range(0, rows.length * LEVELS.length / stride).toArray();
    double[] ofQuantiles =
        Greedy.byPinball(
            cells(
                Arrays.stream(picked).map(i -> rows[i * stride / LEVELS.length]).toArray(),
                i -> i * stride % LEVELS.length,
                each(picked, i -> factors[i * stride / LEVELS.length])),
            each(picked, i -> LEVELS[i * stride % LEVELS.length]));
    Combination selected =
        row -> {
          double[] summary = models.weighted(ofQuantiles, row);
          summary[MEAN] = means[row];
          summary[MEDIAN] = medians[row];
          return summary;
        };
    return withBestSpread(selected, row -> means[row], rows);
  }

  /** By model, one number from the summary of each of these rows, times a factor. */
  private double[][] cells(int[] rows, IntUnaryOperator position, double[] factors) {
    int[] places = new int[rows.length];
    Arrays.setAll(places, i -> rows[i] * WIDTH + position.applyAsInt(i));
    double[][] cells = new double[models.count()][rows.length];
    for (int k = 0; k < cells.length; k++) {
      float[] summaries = models.of(k);
      Arrays.setAll(cells[k], i -> factors[i] * summaries[places[i]]);
    }
    return cells;
  }

  /**
   * A ridge regression of the outcome on the models' means, which shrinks towards their average.
   */
  private IntToDoubleFunction linear(int[] rows) {
    int count = models.count();
    double centre = mean(rows, this::level);
    double[][] gram = new double[count + 2][count + 2];
    double[] moments = new double[count + 2];
    double meanWeight = Stats.mean(each(rows, row -> weights[row]));
    for (int row : rows) {
      double[] x = regressors(row, centre);
      double weight = weights[row] / meanWeight;
      for (int j = 0; j < x.length; j++) {
        Vectors.addScaled(gram[j], weight * x[j], x, j + 1);
      }
      Vectors.addScaled(moments, -weight * models.average(row, MEAN) / scale.applyAsDouble(row), x);
    }
    double noise =
        mean(rows, row -> Math.pow(models.average(row, MEAN) / scale.applyAsDouble(row), 2));
    for (int j = 0; j < gram.length; j++) {
      gram[j][j] += 1e-9 * gram[j][j] + (j <= count ? noise / Math.pow(COEFFICIENT_SD, 2) : 0);
    }
    boolean solvable = Cholesky.factorInPlace(gram, 0) < 0;
    double[] slopes = solvable ? Cholesky.solve(gram, moments) : new double[moments.length];
    double[] means = new double[weights.length];
    Arrays.setAll(
        means,
        row ->
            models.average(row, MEAN)
                + scale.applyAsDouble(row) * Vectors.dot(slopes, regressors(row, centre)));
    return row -> means[row];
  }

  /** Each model's distance from the average, then the average itself, and then an intercept. */
  private double[] regressors(int row, double centre) {
    double[] x = new double[models.count() + 2];
    double unit = scale.applyAsDouble(row);
    for (int k = 0; k < models.count(); k++) {
      x[k] = (models.of(k)[row * WIDTH + MEAN] - models.average(row, MEAN)) / unit;
    }
    x[x.length - 2] = level(row) - centre;
    x[x.length - 1] = 1;
    return x;
  }

  private double level(int row) {
    return (predictions.observed(row) + models.average(row, MEAN)) / scale.applyAsDouble(row);
  }

  private double[] median(int row) {
    int[] present = IntStream.range(0, models.count()).filter(k -> models.has(k, row)).toArray();
    double[] summary = new double[WIDTH];
    Arrays.setAll(
        summary,
        j ->
            present.length == 0
                ? Double.NaN
                : Stats.quantile(each(present, k -> models.of(k)[row * WIDTH + j]), 0.5));
    return summary;
  }

  /**
   * Point forecasts have no intervals of their own, and an average of them errs less than they do.
   * So it takes its intervals from its own errors, if that is better.
   */
  private Combination withBestSpread(Combination average, IntToDoubleFunction mean, int[] rows) {
    if (!points) {
      return average;
    }
    Combination fromErrors = around(mean, rows);
    Combination sameMedian =
        row -> {
          double[] summary = fromErrors.summary(row);
          summary[MEDIAN] = average.summary(row)[MEDIAN];
          return summary;
        };
    return pinball(fromErrors, rows) < pinball(average, rows) ? sameMedian : average;
  }

  /**
   * Intervals from past errors, of one width or in proportion to the models', whichever is better.
   */
  private Combination around(IntToDoubleFunction mean, int[] rows) {
    double least = support.whole() ? 1 : Float.MIN_NORMAL;
    Combination even = around(mean, scale, rows);
    Combination varying =
        around(mean, row -> least + models.average(row, HIGHEST) - models.average(row, 0), rows);
    return pinball(varying, rows) < pinball(even, rows) ? varying : even;
  }

  private Combination around(IntToDoubleFunction mean, IntToDoubleFunction spread, int[] rows) {
    double[] shape =
        weightedQuantiles(
            each(rows, row -> -mean.applyAsDouble(row) / spread.applyAsDouble(row)),
            each(rows, row -> lossFactor(row) * spread.applyAsDouble(row)));
    return row -> {
      double[] summary = new double[WIDTH];
      Arrays.fill(summary, mean.applyAsDouble(row));
      Vectors.addScaled(summary, spread.applyAsDouble(row), shape, shape.length);
      summary[MEDIAN] = summary[MIDDLE];
      return summary;
    };
  }

  private static double[] weightedQuantiles(double[] values, double[] weights) {
    int[] order = IntStream.range(0, values.length).toArray();
    IndexSort.sort(values, order, order.length, new int[order.length]);
    double total = Stats.sum(weights);
    double[] quantiles = new double[LEVELS.length];
    double below = 0;
    for (int j = 0, at = 0; j < quantiles.length; j++) {
      for (; at < order.length - 1 && below + weights[order[at]] < LEVELS[j] * total; at++) {
        below += weights[order[at]];
      }
      quantiles[j] = values[order[at]];
    }
    return quantiles;
  }

  private double pinball(Combination rival, int[] rows) {
    double sum = 0;
    for (int row : Rivals.thin(rows, ROWS_TO_CHOOSE_A_SPREAD)) {
      double[] summary = onSupport(rival.summary(row), row);
      double factor = lossFactor(row);
      for (int j = 0; j < LEVELS.length; j++) {
        sum += factor * Losses.pinball(LEVELS[j], summary[j]);
      }
    }
    return sum;
  }

  private double[] onSupport(double[] summary, int row) {
    double least = support.lower() - predictions.observed(row);
    for (int j = 0; j < WIDTH; j++) {
      double value = support.whole() && j != MEAN ? Math.rint(summary[j]) : summary[j];
      summary[j] = value < least ? least : value;
    }
    return summary;
  }

  private double lossFactor(int row) {
    return weights[row] / scale.applyAsDouble(row);
  }

  private double mean(int[] rows, IntToDoubleFunction value) {
    double[] rowWeights = each(rows, row -> weights[row]);
    return Vectors.dot(rowWeights, each(rows, value)) / Stats.sum(rowWeights);
  }
}
