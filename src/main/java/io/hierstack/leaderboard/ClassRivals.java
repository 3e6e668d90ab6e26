package io.hierstack.leaderboard;

import static io.hierstack.internal.math.Stats.each;
import static io.hierstack.leaderboard.ClassSummaries.LEAST_CHANCE;

import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictions;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Combines class probabilities by averaging them, or by logistic regression. */
final class ClassRivals implements Rivals {
  private final ModelSummaries models;
  private final double[] weights;
  private final int classes;
  private final int[] observed;

  /** Each model's log probabilities, and then each model's probabilities. */
  private final float[][] regressors;

  ClassRivals(Predictions predictions, ModelSummaries models, double[] weights) {
    this.models = models;
    this.weights = weights;
    classes = predictions.classes().size();
    observed =
        IntStream.range(0, weights.length).map(row -> (int) predictions.observed(row)).toArray();
    int count = models.count();
    regressors = new float[2 * count][];
    Arrays.setAll(regressors, j -> j < count ? logs(models.of(j)) : models.of(j - count));
  }

  @Override
  public Map<String, Combination> train(int[] rows) {
    double[] rowWeights = each(rows, row -> weights[row]);
    double meanWeight = Stats.mean(rowWeights);
    double[] relative = Arrays.stream(weights).map(weight -> weight / meanWeight).toArray();
    double[] equalShares = new double[regressors.length];
    Arrays.fill(equalShares, 0, models.count(), 1.0 / models.count());
    Map<String, Combination> rivals = new LinkedHashMap<>();
    rivals.put(AVERAGE, models::average);
    rivals.put(
        GREEDY,
        new Logistic(
                new float[][] {logs(greedy(rows, rowWeights))}, new double[] {1}, classes, false)
            .fit(rows, observed, relative));
    rivals.put(
        "the logistic stack",
        new Logistic(regressors, equalShares, classes, true).fit(rows, observed, relative));
    // Half a row for each class keeps one that the training rows lack from being impossible.
    double[] rates = new double[classes];
    double total = rows.length + 0.5 * classes;
    Arrays.fill(rates, 0.5 / total);
    Arrays.stream(rows).forEach(row -> rates[observed[row]] += relative[row] / total);
    rivals.put(BASE_RATE, row -> rates);
    return rivals;
  }

  /** The selected average's probabilities for all rows, before it is given a temperature. */
  private float[] greedy(int[] rows, double[] rowWeights) {
    double[][] chances = new double[models.count()][];
    Arrays.setAll(
        chances,
        k ->
            each(rows, row -> Math.max(LEAST_CHANCE, models.of(k)[row * classes + observed[row]])));
    double[] selected = Greedy.byLogLoss(chances, rowWeights);
    float[] average = new float[observed.length * classes];
    for (int row = 0; row < observed.length; row++) {
      Summaries.store(models.weighted(selected, row), row, average);
    }
    return average;
  }

  private static float[] logs(float[] chances) {
    float[] logs = new float[chances.length];
    for (int i = 0; i < logs.length; i++) {
      logs[i] = (float) Math.log(Math.max(LEAST_CHANCE, chances[i]));
    }
    return logs;
  }
}
