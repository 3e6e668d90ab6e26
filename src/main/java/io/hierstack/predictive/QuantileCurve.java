package io.hierstack.predictive;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A distribution through given quantiles. The normal score of the level is a monotone cubic in the
 * value (or, above a bound, in its logarithm) and a straight line beyond the outer quantiles. So a
 * normal distribution is recovered exactly from any of its quantiles.
 */
final class QuantileCurve extends Predictive {
  private static final double[] TAIL_SCORES = {-7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7};

  /** Moments leave out the probability beyond this normal score, which is 1e-12. */
  private static final double FARTHEST_SCORE = 7;

  private static final double NORMAL_PEAK = STANDARD_NORMAL.density(0);

  /** Positions are log(value - origin), or the values themselves if this is -Inf. */
  private final double origin;

  private final double[] positions;
  private final double[] scores;
  private final double[] slopes;
  private final double upperSlope;

  /** Kept once found, since a calibrated blend shares one curve among all its rows. */
  private volatile double @Nullable [] landmarks;

  private QuantileCurve(Knots knots) {
    origin = knots.origin();
    positions = new double[knots.values().length];
    Arrays.setAll(positions, i -> position(knots.values()[i]));
    scores = knots.scores();
    for (int i = 1; i < positions.length; i++) {
      // Values that differ in their last digits can have the same logarithm.
      double least = 4 * Math.ulp(isLogged() ? 1 + Math.abs(positions[i]) : positions[i]);
      positions[i] = Math.max(positions[i], positions[i - 1] + least);
    }
    slopes = new double[positions.length];
    Arrays.setAll(slopes, this::slopeAtKnot);
    int last = slopes.length - 1;
    // Carried on in logs, a last step such as 0 to 100 would give an astronomical mean.
    upperSlope = Math.max(slopes[last], isLogged() ? Math.min(1, secant(last / 2, last)) : 0);
  }

  static QuantileCurve through(double[] levels, double[] values, Support support) {
    return new QuantileCurve(Knots.of(levels, values, support));
  }

  @Override
  public boolean isDiscrete() {
    return false;
  }

  @Override
  public double logDensity(double y) {
    if (y <= origin) {
      return Double.NEGATIVE_INFINITY;
    }
    double position = position(y);
    int i = lastAtOrBelow(positions, position);
    return STANDARD_NORMAL.logDensity(score(i, position))
        + Math.log(slope(i, position))
        - (isLogged() ? position : 0);
  }

  @Override
  double density(double y) {
    double position = position(y);
    int i = lastAtOrBelow(positions, position);
    return y <= origin ? 0 : height(i, position) / (isLogged() ? y - origin : 1);
  }

  @Override
  public double cdf(double y) {
    return y <= origin ? 0 : STANDARD_NORMAL.cumulativeProbability(score(position(y)));
  }

  @Override
  double survival(double y) {
    return y <= origin ? 1 : STANDARD_NORMAL.survivalProbability(score(position(y)));
  }

  @Override
  double inverseCdf(double level) {
    return valueAtScore(scoreOf(level));
  }

  @Override
  double[] landmarks() {
    double[] known = landmarks;
    if (known == null) {
      known =
          DoubleStream.concat(Arrays.stream(scores), Arrays.stream(TAIL_SCORES))
              .map(this::valueAtScore)
              .sorted()
              .toArray();
      landmarks = known;
    }
    return known;
  }

  /** Integrates over positions, between the knots, in pieces about one normal score long. */
  @Override
  Excess beyond(double bound, int side) {
    double edge = bound <= origin ? Double.NEGATIVE_INFINITY : position(bound);
    double first = 0;
    double second = 0;
    for (int i = -1; i < positions.length; i++) {
      double from = i < 0 ? inTail(i, -FARTHEST_SCORE) : positions[i];
      double to = isTail(i) && i >= 0 ? inTail(i, FARTHEST_SCORE) : positions[i + 1];
      from = side > 0 ? Math.max(from, edge) : from;
      to = side > 0 ? to : Math.min(to, edge);
      double rise = from < to ? score(i, to) - score(i, from) : 0;
      int pieces = (int) Math.ceil(isTail(i) ? rise : 2 * rise);
      double half = (to - from) / pieces / 2;
      for (int piece = 0; piece < pieces; piece++) {
        for (int n = 0; n < Integrals.NODES.length; n++) {
          double position = from + half * (2 * piece + 1 + Integrals.NODES[n]);
          double distance = side * (value(position) - bound);
          double share = distance * half * Integrals.WEIGHTS[n] * height(i, position);
          first += share;
          second += share * distance;
        }
      }
    }
    return new Excess(first, second);
  }

  /** The density of a position that follows knot i. */
  private double height(int i, double position) {
    double score = score(i, position);
    return NORMAL_PEAK * Math.exp(-0.5 * score * score) * slope(i, position);
  }

  private boolean isLogged() {
    return origin > Double.NEGATIVE_INFINITY;
  }

  private double position(double value) {
    return isLogged() ? Math.log(value - origin) : value;
  }

  private double value(double position) {
    return isLogged() ? origin + Math.exp(position) : position;
  }

  private double valueAtScore(double score) {
    int i = lastAtOrBelow(scores, score);
    return value(
        isTail(i)
            ? inTail(i, score)
            : Inversion.root(
                at -> score(i, at) - score,
                at -> slope(i, at),
                positions[i],
                positions[i] + (score - scores[i]) / secant(i, i + 1),
                positions[i + 1]));
  }

  /** Whether what follows knot i is a tail. The lower tail follows knot -1. */
  private boolean isTail(int i) {
    return i < 0 || i == positions.length - 1;
  }

  private double inTail(int i, double score) {
    int end = Math.max(i, 0);
    return positions[end] + (score - scores[end]) / slope(i, 0);
  }

  private double score(double position) {
    return score(lastAtOrBelow(positions, position), position);
  }

  /** Hermite's cubic from knot i to the next, or a tail's straight line. */
  private double score(int i, double position) {
    int start = Math.max(i, 0);
    double run = position - positions[start];
    if (isTail(i)) {
      return scores[start] + slope(i, position) * run;
    }
    double t = run / (positions[i + 1] - positions[i]);
    double secant = secant(i, i + 1);
    double bend = (1 - t) * ((1 - t) * (slopes[i] - secant) - t * (slopes[i + 1] - secant));
    return scores[i] + run * (secant + bend);
  }

  private double slope(int i, double position) {
    if (isTail(i)) {
      return i < 0 ? slopes[0] : upperSlope;
    }
    double t = (position - positions[i]) / (positions[i + 1] - positions[i]);
    return 6 * t * (1 - t) * secant(i, i + 1)
        + (1 - t) * (1 - 3 * t) * slopes[i]
        + t * (3 * t - 2) * slopes[i + 1];
  }

  /**
   * Inside, a weighted harmonic mean of the two secants, which keeps the cubic increasing (Fritsch
   * and Butland, 1984). The outer quantiles are the noisiest, so a tail is never thinner than that
   * of the normal through the middle quantile and the last.
   */
  private double slopeAtKnot(int i) {
    int last = positions.length - 1;
    if (i == 0) {
      return Math.min(secant(0, 1), secant(0, (last + 1) / 2));
    }
    if (i == last) {
      return Math.min(secant(last - 1, last), secant(last / 2, last));
    }
    double before = positions[i] - positions[i - 1];
    double after = positions[i + 1] - positions[i];
    double share = (before + 2 * after) / (3 * (before + after));
    return 1 / (share / secant(i - 1, i) + (1 - share) / secant(i, i + 1));
  }

  private double secant(int from, int to) {
    return (scores[to] - scores[from]) / (positions[to] - positions[from]);
  }

  private static int lastAtOrBelow(double[] sorted, double value) {
    int found = Arrays.binarySearch(sorted, value);
    return found >= 0 ? found : -found - 2;
  }
}
