package io.hierstack.predictive;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A distribution through given quantiles. The normal score of the level is a monotone cubic in the
 * value (or, above a bound, in its logarithm) and a straight line beyond the outer quantiles. So a
 * normal distribution is recovered exactly from any of its quantiles.
 */
final class QuantileCurve extends Predictive {
  private static final double[] TAIL_SCORES = {-7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7};

  /** Positions are log(value - origin), or the values themselves if this is -Inf. */
  private final double origin;

  private final double[] positions;
  private final double[] scores;
  private final double[] slopes;
  private final double upperSlope;

  private QuantileCurve(Knots knots) {
    origin = knots.origin();
    positions = Arrays.stream(knots.values()).map(this::position).toArray();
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
    return STANDARD_NORMAL.logDensity(score(position))
        + Math.log(slope(position))
        - (isLogged() ? position : 0);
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
    return valueAtScore(STANDARD_NORMAL.inverseCumulativeProbability(level));
  }

  @Override
  double[] landmarks() {
    return DoubleStream.concat(Arrays.stream(scores), Arrays.stream(TAIL_SCORES))
        .map(this::valueAtScore)
        .sorted()
        .toArray();
  }

  private boolean isLogged() {
    return origin > Double.NEGATIVE_INFINITY;
  }

  private double position(double value) {
    return isLogged() ? Math.log(value - origin) : value;
  }

  private double valueAtScore(double score) {
    int i = lastAtOrBelow(scores, score);
    int end = Math.max(i, 0);
    double position =
        i < 0 || i == scores.length - 1
            ? positions[end] + (score - scores[end]) / tailSlope(i)
            : Inversion.root(at -> cubic(i, at) - score, positions[i], positions[i + 1]);
    return isLogged() ? origin + Math.exp(position) : position;
  }

  private double score(double position) {
    int i = lastAtOrBelow(positions, position);
    int end = Math.max(i, 0);
    return i < 0 || i == positions.length - 1
        ? scores[end] + tailSlope(i) * (position - positions[end])
        : cubic(i, position);
  }

  private double tailSlope(int knotBelow) {
    return knotBelow < 0 ? slopes[0] : upperSlope;
  }

  /** Hermite's cubic from knot i to the next. */
  private double cubic(int i, double position) {
    double run = position - positions[i];
    double t = run / (positions[i + 1] - positions[i]);
    double secant = secant(i, i + 1);
    double bend = (1 - t) * ((1 - t) * (slopes[i] - secant) - t * (slopes[i + 1] - secant));
    return scores[i] + run * (secant + bend);
  }

  private double slope(double position) {
    int i = lastAtOrBelow(positions, position);
    if (i < 0 || i == positions.length - 1) {
      return tailSlope(i);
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
