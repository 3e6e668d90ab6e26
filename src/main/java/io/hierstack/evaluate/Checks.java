package io.hierstack.evaluate;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One method's {@link Metric}s and {@link Calibration}, row by row. */
final class Checks {
  static final Checks NONE = new Checks(List.of(), Calibration.Kind.PIT, List.of(), List.of());

  private static final List<Metric> OF_CLASSES = List.of(Metric.BRIER, Metric.ACCURACY);

  private final List<Metric> metrics;
  private final Calibration.Kind kind;

  /** By row, a value for each metric; that of the RMSE is still squared. */
  private final List<double[]> values;

  private final List<double[]> pairs;

  private Checks(
      List<Metric> metrics, Calibration.Kind kind, List<double[]> values, List<double[]> pairs) {
    this.metrics = metrics;
    this.kind = kind;
    this.values = values;
    this.pairs = pairs;
  }

  /** The weights are by row and model. */
  static Checks of(Predictions predictions, double[][] weights) {
    Calibration.Kind kind = kind(predictions);
    List<double[]> pairs = pairs(predictions, row -> weights[row]);
    double[] levels = predictions.quantileLevels();
    IntFunction<double[]> measure =
        row -> {
          Predictive forecast = predictions.mixture(row, weights[row]);
          double outcome = predictions.observed(row);
          return kind == Calibration.Kind.PIT
              ? ofNumber(forecast, outcome, levels, pairs.get(row))
              : ofClasses(chances(forecast, predictions), (int) outcome);
        };
    List<Metric> metrics =
        kind == Calibration.Kind.PIT
            ? List.of(levels.length > 0 ? Metric.WIS : Metric.CRPS, Metric.COVERAGE_90, Metric.RMSE)
            : OF_CLASSES;
    return new Checks(metrics, kind, Parallel.map(weights.length, measure), pairs);
  }

  /** With two classes, the log probability of the one observed gives the whole forecast. */
  static Checks ofBinary(double[] lpd, double[] outcomes) {
    double[] ones = Measures.probabilities(lpd, outcomes);
    return new Checks(
        OF_CLASSES,
        Calibration.Kind.POSITIVE_CLASS,
        IntStream.range(0, ones.length)
            .mapToObj(i -> ofClasses(new double[] {1 - ones[i], ones[i]}, (int) outcomes[i]))
            .toList(),
        IntStream.range(0, ones.length)
            .mapToObj(i -> new double[] {ones[i], outcomes[i]})
            .toList());
  }

  static Calibration calibration(Predictions predictions, IntFunction<double[]> weights) {
    return new Calibration(kind(predictions), pairs(predictions, weights));
  }

  static Checks join(List<Checks> parts) {
    return new Checks(
        parts.get(0).metrics,
        parts.get(0).kind,
        parts.stream().flatMap(part -> part.values.stream()).toList(),
        parts.stream().flatMap(part -> part.pairs.stream()).toList());
  }

  Checks at(int[] positions) {
    return metrics.isEmpty()
        ? this
        : new Checks(
            metrics,
            kind,
            Arrays.stream(positions).mapToObj(values::get).toList(),
            Arrays.stream(positions).mapToObj(pairs::get).toList());
  }

  Optional<Calibration> calibration() {
    return metrics.isEmpty() ? Optional.empty() : Optional.of(new Calibration(kind, pairs));
  }

  /** Those that are defined: a forecast may have no mean. */
  Map<Metric, Double> means(ScoredRows rows) {
    Map<Metric, Double> means = new EnumMap<>(Metric.class);
    for (Metric metric : metrics) {
      int position = metrics.indexOf(metric);
      double mean = rows.mean(values.stream().mapToDouble(row -> row[position]).toArray());
      if (!Double.isNaN(mean)) {
        means.put(metric, metric == Metric.RMSE ? Math.sqrt(mean) : mean);
      }
    }
    return Collections.unmodifiableMap(means);
  }

  private static Calibration.Kind kind(Predictions predictions) {
    return switch (predictions.classes().size()) {
      case 0 -> Calibration.Kind.PIT;
      case 2 -> Calibration.Kind.POSITIVE_CLASS;
      default -> Calibration.Kind.LIKELIEST_CLASS;
    };
  }

  private static List<double[]> pairs(Predictions predictions, IntFunction<double[]> weights) {
    return Parallel.map(
        predictions.table().rowCount(),
        row ->
            pair(
                predictions.mixture(row, weights.apply(row)),
                predictions.observed(row),
                predictions));
  }

  private static double[] pair(Predictive forecast, double outcome, Predictions predictions) {
    return switch (kind(predictions)) {
      case PIT ->
          new double[] {
            outcome <= predictions.support().lower()
                ? 0
                : forecast.cdf(forecast.isDiscrete() ? outcome - 1 : outcome),
            forecast.cdf(outcome)
          };
      case POSITIVE_CLASS -> new double[] {chances(forecast, predictions)[1], outcome};
      case LIKELIEST_CLASS -> {
        double[] chances = chances(forecast, predictions);
        yield new double[] {Stats.max(chances), hit(chances, (int) outcome)};
      }
    };
  }

  private static double[] ofNumber(
      Predictive forecast, double outcome, double[] levels, double[] pit) {
    double[] quantiles = Arrays.stream(levels).map(forecast::quantile).toArray();
    return new double[] {
      levels.length > 0
          ? Measures.weightedIntervalScore(levels, quantiles, outcome)
          : forecast.crps(outcome),
      pit[1] >= 0.05 && pit[0] < 0.95 ? 1 : 0,
      Math.pow(forecast.mean() - outcome, 2)
    };
  }

  private static double[] ofClasses(double[] chances, int observed) {
    double squares = 0;
    for (int c = 0; c < chances.length; c++) {
      squares += Math.pow(chances[c] - (c == observed ? 1 : 0), 2);
    }
    return new double[] {chances.length == 2 ? squares / 2 : squares, hit(chances, observed)};
  }

  private static double hit(double[] chances, int observed) {
    double most = Stats.max(chances);
    return chances[observed] == most
        ? 1.0 / Arrays.stream(chances).filter(p -> p == most).count()
        : 0;
  }

  private static double[] chances(Predictive forecast, Predictions predictions) {
    return IntStream.range(0, predictions.classes().size())
        .mapToDouble(c -> Math.exp(forecast.logDensity(c)))
        .toArray();
  }
}
