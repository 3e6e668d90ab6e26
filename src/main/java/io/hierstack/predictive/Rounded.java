package io.hierstack.predictive;

import java.util.Arrays;

/** A draw from a continuous distribution, rounded to the nearest whole number. */
final class Rounded extends Predictive {
  /** A difference of two probabilities that is a smaller part of them than this is mostly error. */
  private static final double LEAST_DIFFERENCE = 1e-9;

  /** Past so many whole numbers, a tail is smooth enough to be integrated instead of summed. */
  private static final int MOST_SUMMED = 24;

  private static final double NEGLIGIBLE = 1e-13;

  private final Predictive latent;

  Rounded(Predictive latent) {
    this.latent = latent;
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public double logDensity(double y) {
    if (y % 1 != 0) {
      return Double.NEGATIVE_INFINITY;
    }
    double upTo = latent.cdf(y + 0.5);
    double tail = upTo < 0.5 ? upTo : latent.survival(y - 0.5);
    double mass = tail - (upTo < 0.5 ? latent.cdf(y - 0.5) : latent.survival(y + 0.5));
    return mass > Math.max(LEAST_DIFFERENCE * tail, Double.MIN_NORMAL)
        ? Math.log(mass)
        : latent.logDensity(y);
  }

  @Override
  public double cdf(double y) {
    return latent.cdf(Math.floor(y) + 0.5);
  }

  @Override
  public double typicalValue() {
    return latent.typicalValue();
  }

  @Override
  public double typicalSpread() {
    return latent.typicalSpread();
  }

  /** The terms in 1/24 are Euler and Maclaurin's correction from an integral to a sum. */
  @Override
  Excess beyond(double bound, int side) {
    if (bound % 1 != 0) {
      return super.beyond(bound, side);
    }
    int steps = latent.typicalSpread() > MOST_SUMMED ? 2 : MOST_SUMMED;
    double first = 0;
    double second = 0;
    double last = 0;
    for (int j = 0; j < steps; j++) {
      last = tail(bound, side, j + 0.5);
      if (last < NEGLIGIBLE) {
        return new Excess(first, second);
      }
      first += last;
      second += (2 * j + 1) * last;
    }
    double next = tail(bound, side, steps + 0.5);
    Excess rest = latent.beyond(bound + side * steps, side);
    double further = rest.first() - (last - next) / 24;
    return new Excess(
        first + further, second + rest.second() + 2 * steps * further + (last + next) / 24);
  }

  private double tail(double bound, int side, double distance) {
    return side > 0 ? latent.survival(bound + distance) : latent.cdf(bound - distance);
  }

  @Override
  double inverseCdf(double level) {
    return round(latent.inverseCdf(level));
  }

  @Override
  double survival(double y) {
    return latent.survival(Math.floor(y) + 0.5);
  }

  @Override
  double[] landmarks() {
    return Arrays.stream(latent.landmarks()).map(Rounded::round).toArray();
  }

  /** Halves go down, as in the CDF. Adding zero turns -0.0 into 0.0. */
  private static double round(double value) {
    return Math.ceil(value - 0.5) + 0.0;
  }
}
