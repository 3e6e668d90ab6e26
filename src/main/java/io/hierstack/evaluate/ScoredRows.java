package io.hierstack.evaluate;

import io.hierstack.internal.math.Stats;
import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.List;

/** What all scores of a comparison know about its rows. Outcomes and cells may be empty. */
final class ScoredRows {
  private final int[] numbers;
  private final double[] rowWeights;
  private final double[] outcomes;
  private final List<String> cells;
  private final Clusters clusters;

  ScoredRows(
      int[] numbers,
      double[] rowWeights,
      double[] outcomes,
      List<String> cells,
      Clusters clusters) {
    this.numbers = numbers;
    this.rowWeights = rowWeights;
    this.outcomes = outcomes;
    this.cells = cells;
    this.clusters = clusters;
  }

  static double[] pick(double[] values, int[] positions) {
    return Arrays.stream(positions).mapToDouble(p -> values[p]).toArray();
  }

  int[] numbers() {
    return numbers;
  }

  double[] outcomes() {
    return outcomes;
  }

  List<String> cells() {
    return cells;
  }

  /** What a verdict counts as independent evidence. */
  Units units() {
    return clusters.of(numbers).weighted(rowWeights);
  }

  /** The standard error of a weighted sum. Within one cluster, there are only rows to count. */
  double seOfSum(double[] values) {
    return clusters.divide(numbers) && Stats.sum(rowWeights) > 0
        ? units().se(values)
        : Stats.seOfSum(weigh(values));
  }

  /** The weighted mean; NaN if no row has weight. */
  double mean(double[] values) {
    return Stats.sum(weigh(values)) / Stats.sum(rowWeights);
  }

  /** Scores times the row weights; a row without weight counts zero even if it scores -Inf. */
  double[] weigh(double[] lpd) {
    double[] weighted = new double[lpd.length];
    Arrays.setAll(weighted, i -> rowWeights[i] == 0 ? 0 : rowWeights[i] * lpd[i]);
    return weighted;
  }

  ScoredRows at(int[] positions) {
    return new ScoredRows(
        Arrays.stream(positions).map(p -> numbers[p]).toArray(),
        pick(rowWeights, positions),
        outcomes.length == 0 ? outcomes : pick(outcomes, positions),
        cells.isEmpty() ? cells : Arrays.stream(positions).mapToObj(cells::get).toList(),
        clusters);
  }
}
