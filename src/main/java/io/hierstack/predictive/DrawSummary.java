package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.Stats;
import java.util.Arrays;
import java.util.List;

/** Estimates a distribution from its draws. */
final class DrawSummary {
  private static final int FEWEST_DRAWS = 10;
  private static final int EM_STEPS = 30;

  /** The outer quantiles have about this many draws beyond them. */
  private static final double DRAWS_IN_A_TAIL = 3;

  private DrawSummary() {}

  static Predictive of(double[] draws, Support support) {
    if (draws.length < FEWEST_DRAWS) {
      throw new InputException(
          "A density needs at least "
              + FEWEST_DRAWS
              + " draws, but there are "
              + draws.length
              + ".");
    }
    double[] sorted = new double[draws.length];
    Arrays.setAll(
        sorted,
        i -> {
          double draw = Math.max(support.lower(), Predictive.finite("draw", draws[i]));
          return (support.whole() ? Math.rint(draw) : draw) + 0.0;
        });
    Arrays.sort(sorted);
    double[] levels = levels(sorted, support);
    double[] quantiles =
        Arrays.stream(levels).map(p -> Stats.quantileOfSorted(sorted, p)).toArray();
    Predictive smooth = Predictive.fromQuantiles(levels, quantiles, support);
    return support.whole() ? withFrequencies(sorted, smooth) : smooth;
  }

  /**
   * Evenly spaced normal scores. More of them would follow the shape better but add noise; as with
   * a histogram's bins, the balance grows as the cube root of the draws.
   */
  private static double[] levels(double[] sorted, Support support) {
    int count = 1 + 2 * (int) Math.max(1, Math.round(Math.cbrt(sorted.length) / 2));
    double reach =
        Predictive.STANDARD_NORMAL.inverseSurvivalProbability(
            Math.min(0.15, DRAWS_IN_A_TAIL / sorted.length));
    double[] levels = new double[count];
    Arrays.setAll(
        levels,
        i -> Predictive.STANDARD_NORMAL.cumulativeProbability(reach * (2.0 * i / (count - 1) - 1)));
    // The last level at a bound sets its probability, so move one to the share of draws there.
    long atBound = Arrays.stream(sorted).filter(draw -> draw == support.lower()).count();
    double share = (atBound - 1.001) / (sorted.length - 1);
    int last = (int) Arrays.stream(levels).filter(level -> level <= share).count() - 1;
    if (last >= 0) {
      levels[last] = share;
    }
    return levels;
  }

  /**
   * Frequencies are the better estimate of values that are drawn often, but they have no tails. The
   * two are stacked, by a few steps of EM on each draw's leave-one-out probability.
   */
  private static Predictive withFrequencies(double[] sorted, Predictive smooth) {
    double[] values = Arrays.stream(sorted).distinct().toArray();
    if (values.length > sorted.length / 4) {
      return smooth;
    }
    double[] shares = new double[values.length];
    double one = 1.0 / sorted.length;
    for (double draw : sorted) {
      shares[Arrays.binarySearch(values, draw)] += one;
    }
    double[] smoothed = Arrays.stream(values).map(smooth::logDensity).map(Math::exp).toArray();
    double weight = 0.5;
    for (int step = 0; step < EM_STEPS; step++) {
      double explained = one;
      for (int i = 0; i < values.length; i++) {
        double part = weight * smoothed[i] + Double.MIN_NORMAL;
        explained += shares[i] * part / (part + (1 - weight) * (shares[i] - one) / (1 - one));
      }
      weight = explained / (1 + 2 * one);
    }
    return Predictive.mixture(
        new double[] {1 - weight, weight}, List.of(new Tabulated(values, shares), smooth));
  }
}
