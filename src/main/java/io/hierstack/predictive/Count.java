package io.hierstack.predictive;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * A Poisson or negative binomial. They are written with the gamma and beta distributions, since
 * Commons Statistics takes only an {@code int} as a count or as a negative binomial's size.
 */
final class Count extends Predictive {
  /** Below this excess of variance, a negative binomial's size is too large to compute with. */
  private static final double LEAST_OVERDISPERSION = 1 + 1e-8;

  private final double mean;
  private final double sd;
  private final DoubleUnaryOperator logProbability;
  private final DoubleUnaryOperator atMost;
  private final DoubleUnaryOperator above;

  private Count(
      double mean,
      double sd,
      DoubleUnaryOperator logProbability,
      DoubleUnaryOperator atMost,
      DoubleUnaryOperator above) {
    this.mean = mean;
    this.sd = sd;
    this.logProbability = logProbability;
    this.atMost = atMost;
    this.above = above;
  }

  static Count of(double mean) {
    return new Count(
        mean,
        Math.sqrt(mean),
        k -> GammaDistribution.of(k + 1, 1).logDensity(mean),
        k -> GammaDistribution.of(k + 1, 1).survivalProbability(mean),
        k -> GammaDistribution.of(k + 1, 1).cumulativeProbability(mean));
  }

  static Count of(double mean, double sd) {
    if (sd * sd <= mean * LEAST_OVERDISPERSION) {
      return of(mean);
    }
    double p = mean / (sd * sd);
    double size = mean * p / (1 - p);
    return new Count(
        mean,
        sd,
        k -> BetaDistribution.of(size, k + 1).logDensity(p) + Math.log(p / (size + k)),
        k -> BetaDistribution.of(size, k + 1).cumulativeProbability(p),
        k -> BetaDistribution.of(size, k + 1).survivalProbability(p));
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public double logDensity(double y) {
    return y >= 0 && y % 1 == 0 ? logProbability.applyAsDouble(y) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double cdf(double y) {
    return y < 0 ? 0 : Double.isInfinite(y) ? 1 : atMost.applyAsDouble(Math.floor(y));
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double sd() {
    return sd;
  }

  @Override
  public double typicalValue() {
    return mean;
  }

  @Override
  public double typicalSpread() {
    return sd;
  }

  @Override
  double inverseCdf(double level) {
    if (level == 1) {
      return Double.POSITIVE_INFINITY;
    }
    // Wilson and Hilferty's approximation for a gamma distribution is seldom off by more than one.
    double spread = sd / mean / 3;
    double root = 1 - spread * spread + spread * scoreOf(level);
    return Inversion.between(this, level, 0, mean * root * root * root, Double.POSITIVE_INFINITY);
  }

  @Override
  double survival(double y) {
    return y < 0 ? 1 : Double.isInfinite(y) ? 0 : above.applyAsDouble(Math.floor(y));
  }
}
