package io.hierstack.predictive;

import java.util.Arrays;

/** A draw from a continuous distribution, rounded to the nearest whole number. */
final class Rounded extends Predictive {
  /** A difference of two probabilities that is a smaller part of them than this is mostly error. */
  private static final double LEAST_DIFFERENCE = 1e-9;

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
