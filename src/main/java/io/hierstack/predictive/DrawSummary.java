package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Estimates a distribution from its draws. */
final class DrawSummary {
  private static final int FEWEST_DRAWS = 10;
  private static final int EM_STEPS = 30;
  private static final int MOST_REFINEMENTS = 5;
  private static final int DRAWS_CHECKED = 40;

  /** Kolmogorov's statistic passes this by chance once in a hundred times. */
  private static final double KOLMOGOROV_LIMIT = 1.63;

  /** The outer quantiles have about this many draws beyond them. */
  private static final double DRAWS_IN_A_TAIL = 3;

  private DrawSummary() {}

  static Predictive of(double[] draws, Support support) {
    if (draws.length < FEWEST_DRAWS) {
      throw InputException.of(
          "A density needs at least %s draws, but there are %s.", FEWEST_DRAWS, draws.length);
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
    Predictive smooth = through(levels, sorted, support);
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
      double[] finer = refined(levels, sorted, smooth);
      if (finer.length == levels.length) {
        break;
      }
      levels = finer;
      smooth = through(levels, sorted, support);
    }
    return support.whole() ? withFrequencies(sorted, smooth) : smooth;
  }

  private static Predictive through(double[] levels, double[] sorted, Support support) {
    double[] quantiles =
        Arrays.stream(levels).map(p -> Stats.quantileOfSorted(sorted, p)).toArray();
    return Predictive.fromQuantiles(levels, quantiles, support);
  }

  /**
   * Adds a level wherever the draws between two stray from the curve, as in a gap between modes.
   */
  private static double[] refined(double[] levels, double[] sorted, Predictive curve) {
    DoubleStream.Builder finer = DoubleStream.builder().add(levels[0]);
    double last = sorted.length - 1;
    for (int j = 1; j < levels.length; j++) {
      int from = (int) Math.ceil(levels[j - 1] * last) + 1;
      int to = (int) (levels[j] * last) - 1;
      double worst = KOLMOGOROV_LIMIT * Math.sqrt(Math.max(0, to - from));
      double level = Double.NaN;
      for (int i = from; i < to; i += 1 + (to - from) / DRAWS_CHECKED) {
        // A tied value accounts for a range of ranks, from the probability below it.
        double stray =
            Math.max(
                i - last * curve.cdf(sorted[i]), last * curve.cdf(Math.nextDown(sorted[i])) - i);
        if (stray > worst) {
          worst = stray;
          level = i / last;
        }
      }
      if (!Double.isNaN(level)) {
        finer.add(level);
      }
      finer.add(levels[j]);
    }
    return finer.build().toArray();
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
