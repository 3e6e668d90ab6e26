package io.hierstack.predictive;

import java.util.Arrays;

/** The larger of a bound and a draw from another distribution. */
final class Censored extends Predictive {
  private final Predictive latent;
  private final double lower;

  Censored(Predictive latent, double lower) {
    this.latent = latent;
    this.lower = lower;
  }

  @Override
  public boolean isDiscrete() {
    return latent.isDiscrete();
  }

  @Override
  public double logDensity(double y) {
    if (y < lower) {
      return Double.NEGATIVE_INFINITY;
    }
    // Where the tail's probability underflows, its log is within a few percent of the density's.
    double mass = y == lower ? latent.cdf(lower) : 0;
    return mass > Double.MIN_NORMAL ? Math.log(mass) : latent.logDensity(y);
  }

  @Override
  public double cdf(double y) {
    return y < lower ? 0 : latent.cdf(y);
  }

  @Override
  public double mean() {
    return latent.cdf(Math.nextDown(lower)) == 0 ? latent.mean() : super.mean();
  }

  @Override
  public double sd() {
    return latent.cdf(Math.nextDown(lower)) == 0 ? latent.sd() : super.sd();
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
    return Math.max(lower, latent.inverseCdf(level));
  }

  @Override
  double survival(double y) {
    return y < lower ? 1 : latent.survival(y);
  }

  @Override
  double[] landmarks() {
    return Arrays.stream(latent.landmarks()).map(value -> Math.max(lower, value)).toArray();
  }
}
