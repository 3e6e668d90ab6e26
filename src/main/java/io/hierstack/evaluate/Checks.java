package io.hierstack.evaluate;

import io.hierstack.internal.math.Losses;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One method's forecasts of a table's rows, for its {@link Metric}s and its {@link Calibration}.
 *
 * @param classes how many there are; 0 if the outcome is a number
 * @param levels those at which the models gave quantiles, if any did
 * @param lower the least that the outcome can be
 */
record Checks(
    int classes,
    double[] levels,
    double lower,
    IntToDoubleFunction outcome,
    IntFunction<Predictive> forecast) {
  static Checks of(Predictions predictions, IntFunction<double[]> weights) {
    return ofForecasts(predictions, row -> predictions.mixture(row, weights.apply(row)));
  }

  static Checks ofForecasts(Predictions predictions, IntFunction<Predictive> forecast) {
    return new Checks(
        predictions.classes().size(),
        predictions.quantileLevels(),
        predictions.support().lower(),
        predictions::observed,
        forecast);
  }

  /** With two classes, the log probability of the one observed gives the whole forecast. */
  static Checks ofBinary(double[] lpd, double[] outcomes) {
    double[] ones = Measures.probabilities(lpd, outcomes);
    return new Checks(
        2,
        new double[0],
        0,
        row -> outcomes[row],
        row -> Predictive.classes(1 - ones[row], ones[row]));
  }

  Calibration calibration(int[] rows) {
    Calibration.Kind kind =
        switch (classes) {
          case 0 -> Calibration.Kind.PIT;
          case 2 -> Calibration.Kind.POSITIVE_CLASS;
          default -> Calibration.Kind.LIKELIEST_CLASS;
        };
    return new Calibration(
        kind,
        Parallel.map(
            rows.length, i -> pair(forecast.apply(rows[i]), outcome.applyAsDouble(rows[i]))));
  }

  /** Those that are defined: a forecast may have no mean. */
  Map<Metric, Double> means(JudgedRows scored) {
    List<Metric> metrics =
        classes > 0
            ? List.of(Metric.BRIER, Metric.ACCURACY)
            : List.of(
                levels.length > 0 ? Metric.WIS : Metric.CRPS, Metric.COVERAGE_90, Metric.RMSE);
    int[] rows = scored.numbers();
    List<double[]> values =
        Parallel.map(
            rows.length, i -> measure(forecast.apply(rows[i]), outcome.applyAsDouble(rows[i])));
    Map<Metric, Double> means = new EnumMap<>(Metric.class);
    for (Metric metric : metrics) {
      double mean =
          scored.mean(values.stream().mapToDouble(row -> row[metrics.indexOf(metric)]).toArray());
      if (!Double.isNaN(mean)) {
        means.put(metric, metric == Metric.RMSE ? Math.sqrt(mean) : mean);
      }
    }
    return Collections.unmodifiableMap(means);
  }

  /** The CDF just below the outcome and at it, or else a chance and whether it came true. */
  private double[] pair(Predictive predicted, double y) {
    if (classes == 0) {
      double below = y <= lower ? 0 : predicted.cdf(predicted.isDiscrete() ? y - 1 : y);
      return new double[] {below, predicted.cdf(y)};
    }
    double[] chances = chances(predicted);
    return classes == 2
        ? new double[] {chances[1], y}
        : new double[] {Stats.max(chances), hit(chances, (int) y)};
  }

  /** A value for each metric; that of the RMSE is still squared. */
  private double[] measure(Predictive predicted, double y) {
    if (classes > 0) {
      double[] chances = chances(predicted);
      return new double[] {Losses.brier(chances, (int) y), hit(chances, (int) y)};
    }
    double[] quantiles = Arrays.stream(levels).map(predicted::quantile).toArray();
    double[] pit = pair(predicted, y);
    return new double[] {
      levels.length > 0 ? Measures.weightedIntervalScore(levels, quantiles, y) : predicted.crps(y),
      pit[1] >= 0.05 && pit[0] < 0.95 ? 1 : 0,
      Math.pow(predicted.mean() - y, 2)
    };
  }

  private static double hit(double[] chances, int observed) {
    double most = Stats.max(chances);
    return chances[observed] == most
        ? 1.0 / Arrays.stream(chances).filter(p -> p == most).count()
        : 0;
  }

  private double[] chances(Predictive predicted) {
    return IntStream.range(0, classes)
        .mapToDouble(c -> Math.exp(predicted.logDensity(c)))
        .toArray();
  }
}
