package io.hierstack.hub;

import io.hierstack.internal.math.Stats;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Support;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One model's quantiles for one task. */
final class Forecast {
  /** Quantiles that cross by less than this share of their range differ only by rounding. */
  private static final double ROUNDING = 0.01;

  /** Whether values fell as the level rose, by more than rounding explains. */
  final boolean crossed;

  private final double[] givenLevels;
  private final double[] levels;
  private final double[] values;

  /**
   * The levels must increase. Sorting values that cross would move one bad cell to another level
   * and shift all those between, so they are dropped instead, unless over a third would be.
   */
  Forecast(double[] givenLevels, double[] given) {
    int[] inOrder = inOrder(given, IntStream.range(0, given.length).toArray());
    crossed = inOrder.length < given.length;
    boolean drop = crossed && 3 * inOrder.length >= 2 * given.length;
    this.givenLevels = givenLevels;
    levels = drop ? pick(givenLevels, inOrder) : givenLevels;
    values = Arrays.stream(drop ? pick(given, inOrder) : given).sorted().toArray();
  }

  /** The quantile that was given nearest to this level. */
  double near(double level) {
    int best = 0;
    while (best < levels.length - 1 && levels[best] + levels[best + 1] < 2 * level) {
      best++;
    }
    return values[best];
  }

  List<Double> levels() {
    return Arrays.stream(givenLevels).boxed().toList();
  }

  Predictive on(Support support) {
    return Predictive.fromQuantiles(levels, values, support);
  }

  /** The quantiles as they were given, or interpolated if the model gave other levels. */
  double[] at(double[] wanted, Support support) {
    return Arrays.equals(wanted, levels) ? values : quantiles(on(support), wanted);
  }

  static double[] quantiles(Predictive distribution, double[] levels) {
    return Arrays.stream(levels).map(distribution::quantile).toArray();
  }

  /**
   * Drops the position whose value crosses the most others, or of those the furthest from the
   * median, until none crosses.
   */
  private static int[] inOrder(double[] given, int[] kept) {
    double[] values = pick(given, kept);
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double slack = ROUNDING * (sorted[sorted.length - 1] - sorted[0]);
    int[] crossings = new int[values.length];
    for (int high = 1; high < values.length; high++) {
      for (int low = 0; low < high; low++) {
        if (values[low] > values[high] + slack) {
          crossings[low]++;
          crossings[high]++;
        }
      }
    }
    return IntStream.range(0, values.length)
        .filter(i -> crossings[i] > 0)
        .boxed()
        .max(
            Comparator.comparingInt((Integer i) -> crossings[i])
                .thenComparingDouble(i -> Math.abs(values[i] - sorted[sorted.length / 2])))
        .map(worst -> inOrder(given, Arrays.stream(kept).filter(i -> i != kept[worst]).toArray()))
        .orElse(kept);
  }

  private static double[] pick(double[] numbers, int[] positions) {
    return Stats.pick(numbers, positions);
  }
}
