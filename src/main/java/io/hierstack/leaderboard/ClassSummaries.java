package io.hierstack.leaderboard;

import io.hierstack.internal.math.IndexSort;
import io.hierstack.internal.math.Losses;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Summarises a forecast of a class by the probability of each class. */
record ClassSummaries(Predictions predictions, double[] rowWeights) implements Summaries {
  /** Without a floor, one certain and wrong forecast would make a log loss infinite. */
  static final double LEAST_CHANCE = 1e-6;

  @Override
  public int width() {
    return predictions.classes().size();
  }

  @Override
  public double[] of(Predictive forecast, int row) {
    double[] chances = new double[width()];
    Arrays.setAll(chances, c -> Math.exp(forecast.logDensity(c)));
    return chances;
  }

  @Override
  public Map<Measure, double[]> measure(float[] summaries, int[] rows) {
    int classes = width();
    int[] observed = Arrays.stream(rows).map(row -> (int) predictions.observed(row)).toArray();
    double[] weights = Stats.each(rows, row -> rowWeights[row]);
    double[] logLoss = new double[rows.length];
    double[] brier = new double[rows.length];
    double[] claimed = new double[rows.length];
    double[] cameTrue = new double[rows.length];
    double[] chances = new double[classes];
    for (int i = 0; i < rows.length; i++) {
      int start = rows[i] * classes;
      Arrays.setAll(chances, c -> summaries[start + c]);
      logLoss[i] = -Math.log(Math.max(LEAST_CHANCE, chances[observed[i]]));
      brier[i] = Losses.brier(chances, observed[i]);
      int checked = classes == 2 ? 1 : Stats.argMax(chances);
      claimed[i] = chances[checked];
      cameTrue[i] = observed[i] == checked ? 1 : 0;
    }
    double[] auc = new double[rows.length];
    int[] seen = Arrays.stream(observed).distinct().limit(classes == 2 ? 1 : classes).toArray();
    for (int c : seen) {
      double[] scores = Stats.each(rows, row -> summaries[row * classes + c]);
      Vectors.addScaled(auc, 1.0 / seen.length, auc(scores, observed, c, weights));
    }
    Map<Measure, double[]> measures = new LinkedHashMap<>();
    measures.put(Loss.LOG_LOSS, logLoss);
    measures.put(Loss.BRIER, brier);
    measures.put(Measure.Check.AUC, auc);
    measures.put(
        Measure.Check.CALIBRATION_ERROR, Losses.calibrationErrors(claimed, cameTrue, weights));
    return measures;
  }

  /**
   * The AUC of one class against the rest, plus each row's influence on it. The mean of these is
   * the AUC, and their spread gives its standard error (DeLong, DeLong and Clarke-Pearson 1988).
   */
  private static double[] auc(double[] scores, int[] observed, int positive, double[] weights) {
    int[] order = IntStream.range(0, scores.length).toArray();
    IndexSort.sort(scores, order, order.length, new int[order.length]);
    int[] side = Arrays.stream(observed).map(c -> c == positive ? 1 : 0).toArray();
    double[] weightBelow = new double[scores.length];
    double[] totals = new double[2];
    for (int from = 0, to = 0; from < order.length; from = to) {
      double[] before = totals.clone();
      do {
        totals[side[order[to]]] += weights[order[to]];
        to++;
      } while (to < order.length && scores[order[to]] == scores[order[from]]);
      for (int at = from; at < to; at++) {
        int other = 1 - side[order[at]];
        weightBelow[order[at]] = (before[other] + totals[other]) / 2;
      }
    }
    double[] rankedRight = new double[scores.length];
    Arrays.setAll(
        rankedRight,
        i -> side[i] == 1 ? weightBelow[i] / totals[0] : 1 - weightBelow[i] / totals[1]);
    double total = totals[0] + totals[1];
    double auc = Vectors.dot(rankedRight, weights) / total;
    Arrays.setAll(rankedRight, i -> auc + (rankedRight[i] - auc) * total / totals[side[i]]);
    return rankedRight;
  }
}
