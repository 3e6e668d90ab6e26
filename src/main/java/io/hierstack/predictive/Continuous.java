package io.hierstack.predictive;

import org.apache.commons.statistics.distribution.ContinuousDistribution;

/** A distribution of Commons Statistics, shifted and scaled. */
final class Continuous extends Predictive {
  private final ContinuousDistribution standard;
  private final double location;
  private final double scale;

  Continuous(ContinuousDistribution standard, double location, double scale) {
    this.standard = standard;
    this.location = location;
    this.scale = scale;
  }

  @Override
  public boolean isDiscrete() {
    return false;
  }

  @Override
  public double logDensity(double y) {
    return standard.logDensity((y - location) / scale) - Math.log(scale);
  }

  @Override
  public double cdf(double y) {
    return standard.cumulativeProbability((y - location) / scale);
  }

  @Override
  public double mean() {
    return location + scale * standard.getMean();
  }

  @Override
  public double sd() {
    return scale * Math.sqrt(standard.getVariance());
  }

  @Override
  public double typicalValue() {
    return Double.isFinite(mean()) ? mean() : location;
  }

  @Override
  public double typicalSpread() {
    return Double.isFinite(sd()) ? sd() : super.typicalSpread();
  }

  @Override
  double inverseCdf(double level) {
    return location + scale * standard.inverseCumulativeProbability(level);
  }

  @Override
  double survival(double y) {
    return standard.survivalProbability((y - location) / scale);
  }
}
