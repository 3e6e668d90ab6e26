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

  /** If most of the probability is above the bound, the latent moments are only corrected. */
  @Override
  Moments findMoments() {
    double below = latent.cdf(Math.nextDown(lower));
    if (below == 0) {
      return new Moments(latent.mean(), latent.sd());
    }
    if (below >= 0.5 || !Double.isFinite(latent.sd())) {
      return around(lower, Excess.NONE, latent.beyond(lower, 1));
    }
    Excess cut = latent.beyond(lower, -1);
    double lost = cut.second() + cut.first() * (cut.first() + 2 * (latent.mean() - lower));
    double variance = latent.sd() * latent.sd() - lost;
    return new Moments(latent.mean() + cut.first(), Math.sqrt(Math.max(0, variance)));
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
  double density(double y) {
    return y < lower ? 0 : latent.density(y);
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
