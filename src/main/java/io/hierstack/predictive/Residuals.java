package io.hierstack.predictive;

import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Signs, in the models' errors, that predictions are not what they were taken for. */
final class Residuals {
  private static final int FEWEST_ROWS = 30;
  private static final int MOST_ROWS = 5000;

  /** A forest's errors in its training rows are about 0.37 of those in others. */
  private static final double SUSPECT_RATIO = 0.6;

  private static final double SUSPECT_ALIGNMENT = 0.3;
  private static final double SUSPECT_COVERAGE = 0.85;
  private static final double FEWEST_EXPECTED_MISSES = 5;

  /** As a multiple of a constant's, the squared error of a model that is far off. */
  private static final double FAR_OFF = 2.25;

  /** The same, for a model whose predictions do not even rise with the outcome. */
  private static final double FAR_OFF_IF_UNRELATED = 1.3;

  private final Predictions predictions;
  private final int stride;
  private final int width;
  private final double[] outcomes;

  /** By model: the outcome less the median, or each class's indicator less its probability. */
  private final double[][] errors;

  private final int[] rows;
  private final double[] scores;
  private final int[] misses;
  private final double[] expectedMisses;

  Residuals(Predictions predictions) {
    this.predictions = predictions;
    int models = predictions.models().size();
    int all = predictions.table().rowCount();
    stride = 1 + all / MOST_ROWS;
    width = Math.max(1, predictions.classes().size());
    outcomes = new double[(all + stride - 1) / stride * width];
    Arrays.setAll(outcomes, i -> outcome(i / width * stride, i % width));
    errors = new double[models][outcomes.length];
    Arrays.stream(errors).forEach(column -> Arrays.fill(column, Double.NaN));
    rows = new int[models];
    scores = new double[models];
    misses = new int[models];
    expectedMisses = new double[models];
  }

  /** A miss is another class than the likeliest, or a number outside the central 50% interval. */
  void add(int row, int model, Predictive forecast, double score) {
    if (row % stride != 0) {
      return;
    }
    double y = predictions.observed(row);
    double[] centres = new double[width];
    Arrays.setAll(
        centres, c -> width == 1 ? forecast.quantile(0.5) : Math.exp(forecast.logDensity(c)));
    for (int c = 0; c < width; c++) {
      errors[model][row / stride * width + c] = outcome(row, c) - centres[c];
    }
    rows[model]++;
    scores[model] += score;
    if (width > 1) {
      misses[model] += Stats.argMax(centres) == y ? 0 : 1;
      expectedMisses[model] += 1 - Stats.max(centres);
    } else if (!forecast.isDiscrete() && y > predictions.support().lower()) {
      misses[model] += Math.abs(forecast.cdf(y) - 0.5) > 0.25 ? 1 : 0;
      expectedMisses[model] += 0.5;
    }
  }

  List<Warning> warnings() {
    List<Integer> ranked =
        IntStream.range(0, rows.length)
            .filter(k -> rows[k] >= FEWEST_ROWS)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> product(k, k, k, k) / rows[k]))
            .toList();
    List<Warning> warnings = new ArrayList<>();
    List<String> inSample =
        IntStream.range(0, rows.length)
            .filter(
                k -> ranked.contains(k) && (missesTooLittle(k) || shrinksOthersErrors(k, ranked)))
            .mapToObj(predictions.models()::get)
            .toList();
    if (!inSample.isEmpty()) {
      warnings.add(
          Warning.Kind.IN_SAMPLE_PREDICTIONS
              .saying(
                  "The predictions of %s look in-sample: they are nearer the outcomes than held-out ones"
                      + " could be. Stacking would reward that. Predict each row from a fit that did not see"
                      + " it, as cross_val_predict does.",
                  Text.list(inSample))
              .forModels(inSample));
    }
    int[] farOff = ranked.stream().mapToInt(k -> k).filter(this::isFarOff).sorted().toArray();
    if (farOff.length > 0) {
      List<String> models = IntStream.of(farOff).mapToObj(predictions.models()::get).toList();
      warnings.add(
          Warning.Kind.PREDICTIONS_FAR_OFF
              .saying(
                  "The predictions of %s are far worse than a constant: %s scores %.1f, and a constant %.1f. Check that they are in the order of the rows%s",
                  Text.list(models),
                  models.get(0),
                  scores[farOff[0]] * stride,
                  scoreOfConstant(farOff[0]) * stride,
                  width > 1
                      ? ", and for the right classes (see --positive)."
                      : ". If they are of the log, say --family log-normal; if a column is an input, list the models with --models.")
              .forModels(models));
    }
    return warnings;
  }

  /** A class forecast that is unsure yet always right, or an interval that nearly always covers. */
  private boolean missesTooLittle(int k) {
    if (expectedMisses[k] < FEWEST_EXPECTED_MISSES) {
      return false;
    }
    return width > 1
        ? misses[k] < expectedMisses[k] / 100
        : !isFarOff(k) && misses[k] < (1 - SUSPECT_COVERAGE) * 2 * expectedMisses[k] && leads(k);
  }

  /** Whether its errors are far smaller than all others', which wide intervals cannot explain. */
  private boolean leads(int k) {
    return IntStream.range(0, rows.length)
        .allMatch(
            j -> j == k || product(k, k, k, j) < Math.pow(SUSPECT_RATIO, 2) * product(j, j, k, j));
  }

  /**
   * A model that is truly better lacks a part of its rival's errors, so the two correlate by about
   * the ratio of their sizes. One that saw the outcome has a shrunken copy of them.
   */
  private boolean shrinksOthersErrors(int k, List<Integer> ranked) {
    for (int at = ranked.indexOf(k) + 1; at <= ranked.size() / 2; at++) {
      int rival = ranked.get(at);
      double ours = product(k, k, k, rival);
      double theirs = product(rival, rival, k, rival);
      double ratio = Math.sqrt(ours / theirs);
      if (ratio < SUSPECT_RATIO) {
        double alignment = product(k, rival, k, rival) / Math.sqrt(ours * theirs);
        return ours == 0 || alignment > ratio + SUSPECT_ALIGNMENT;
      }
    }
    return false;
  }

  private boolean isFarOff(int k) {
    double variation = 0;
    boolean isUnrelated = false;
    for (int c = 0; c < width; c++) {
      double[] seen = present(outcomes, k, c);
      double[] missed = present(errors[k], k, c);
      double[] centres =
          IntStream.range(0, seen.length).mapToDouble(i -> seen[i] - missed[i]).toArray();
      double covariance =
          (Stats.variance(seen) + Stats.variance(centres) - Stats.variance(missed)) / 2;
      isUnrelated |= covariance < 2 * Stats.sd(seen) * Stats.sd(centres) / Math.sqrt(seen.length);
      variation += Stats.variance(seen) * seen.length;
    }
    // A classifier with balanced class weights has large errors, but still ranks the rows well.
    double limit =
        isUnrelated ? FAR_OFF_IF_UNRELATED : width == 2 ? Double.POSITIVE_INFINITY : FAR_OFF;
    return variation > 0 && product(k, k, k, k) > limit * variation;
  }

  /** Of the classes' shares, or of one normal distribution, on the rows that a model forecast. */
  private double scoreOfConstant(int k) {
    return rows[k]
        * (width == 1
            ? -Math.log(2 * Math.PI * Math.E * Stats.variance(present(outcomes, k, 0))) / 2
            : IntStream.range(0, width)
                .mapToDouble(c -> Stats.mean(present(outcomes, k, c)))
                .map(share -> share > 0 ? share * Math.log(share) : 0)
                .sum());
  }

  /** One class's values in the rows that a model forecast. */
  private double[] present(double[] values, int k, int level) {
    return IntStream.range(0, values.length)
        .filter(i -> i % width == level && !Double.isNaN(errors[k][i]))
        .mapToDouble(i -> values[i])
        .toArray();
  }

  /** The sum of products of two models' errors, over the rows that two models both forecast. */
  private double product(int first, int second, int present, int alsoPresent) {
    double sum = 0;
    for (int i = 0; i < outcomes.length; i++) {
      if (!Double.isNaN(errors[present][i] + errors[alsoPresent][i])) {
        sum += errors[first][i] * errors[second][i];
      }
    }
    return sum;
  }

  private double outcome(int row, int level) {
    double y = predictions.observed(row);
    return width == 1 ? y : y == level ? 1 : 0;
  }
}
