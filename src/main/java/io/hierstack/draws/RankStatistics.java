package io.hierstack.draws;

import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.internal.math.IndexSort;
import io.hierstack.internal.math.Stats;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** R-hat, bulk ESS and tail ESS of a column from one sort. Each thread needs its own. */
final class RankStatistics {
  record Result(double rhat, double essBulk, double essTail) {}

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final double TAIL = 0.05;

  private final int drawsPerChain;
  private final SplitChains split;
  private final int[] order;
  private final int[] ranked;
  private final double[] sorted;
  private final double[] distances;
  private final double[] scores;

  /** Indexed by the sum of a tie's first and last places; zero until needed. */
  private final double[] normalScores;

  RankStatistics(int chains, int drawsPerChain) {
    int size = chains * drawsPerChain;
    this.drawsPerChain = drawsPerChain;
    this.split = new SplitChains(chains, drawsPerChain);
    this.order = new int[size];
    this.ranked = new int[size];
    this.sorted = new double[size];
    this.distances = new double[size];
    this.scores = new double[size];
    this.normalScores = new double[2 * size];
  }

  Result measure(double[] draws) {
    if (!sort(draws)) {
      return new Result(Double.NaN, Double.NaN, Double.NaN);
    }
    normalise(draws);
    double rhat = split.rhat(scores);
    double essBulk = split.effectiveSize(scores);
    double essTail = Math.min(essOfQuantile(draws, TAIL), essOfQuantile(draws, 1 - TAIL));
    fold();
    normalise(distances);
    double folded = split.rhat(scores);
    return new Result(folded > rhat ? folded : rhat, essBulk, essTail);
  }

  /** False if a draw is not finite. */
  private boolean sort(double[] draws) {
    for (int i = 0; i < order.length; i++) {
      if (!Double.isFinite(draws[i])) {
        return false;
      }
      order[i] = i;
    }
    IndexSort.sort(draws, order, order.length, ranked);
    for (int i = 0; i < order.length; i++) {
      sorted[i] = draws[order[i]];
    }
    return true;
  }

  private double essOfQuantile(double[] draws, double probability) {
    double quantile = Stats.quantileOfSorted(sorted, probability);
    for (int i = 0; i < scores.length; i++) {
      scores[i] = draws[i] <= quantile ? 1 : 0;
    }
    return split.effectiveSize(scores);
  }

  /** Reorders the draws by distance from the median: the farthest is at one end or the other. */
  private void fold() {
    double median = Stats.quantileOfSorted(sorted, 0.5);
    int low = 0;
    int high = order.length - 1;
    for (int place = high; place >= 0; place--) {
      int next = median - sorted[low] > sorted[high] - median ? low++ : high--;
      ranked[place] = order[next];
      distances[order[next]] = Math.abs(sorted[next] - median);
    }
    System.arraycopy(ranked, 0, order, 0, order.length);
  }

  /** Sets the scores to the normal quantiles of the ranks, ties sharing their mean rank. */
  private void normalise(double[] values) {
    int count = 0;
    for (int draw : order) {
      // Splitting a chain of odd length drops its middle draw.
      if (drawsPerChain % 2 == 0 || draw % drawsPerChain != drawsPerChain / 2) {
        ranked[count++] = draw;
      }
    }
    int first = 0;
    while (first < count) {
      int last = first;
      while (last + 1 < count && values[ranked[last + 1]] == values[ranked[first]]) {
        last++;
      }
      double score = normalScore(first + last, count);
      while (first <= last) {
        scores[ranked[first++]] = score;
      }
    }
  }

  private double normalScore(int placeSum, int count) {
    if (normalScores[placeSum] == 0) {
      double rank = placeSum / 2.0 + 1;
      normalScores[placeSum] = NORMAL.inverseCumulativeProbability((rank - 0.375) / (count + 0.25));
    }
    return normalScores[placeSum];
  }
}
