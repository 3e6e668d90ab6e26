package io.hierstack.predictive;

import org.apache.commons.statistics.distribution.ContinuousDistribution;

/** A distribution of Commons Statistics. */
class Continuous extends Predictive {
  private final ContinuousDistribution source;

  Continuous(ContinuousDistribution source) {
    this.source = source;
  }

  @Override
  public boolean isDiscrete() {
    return false;
  }

  @Override
  public double logDensity(double y) {
    return source.logDensity(y);
  }

  @Override
  public double cdf(double y) {
    return source.cumulativeProbability(y);
  }

  @Override
  public double mean() {
    return source.getMean();
  }

  @Override
  public double sd() {
    return Math.sqrt(source.getVariance());
  }

  @Override
  public double typicalValue() {
    return Double.isFinite(mean()) ? mean() : 0;
  }

  @Override
  public double typicalSpread() {
    return Double.isFinite(sd()) ? sd() : super.typicalSpread();
  }

  @Override
  double inverseCdf(double level) {
    return source.equals(STANDARD_NORMAL)
        ? scoreOf(level)
        : source.inverseCumulativeProbability(level);
  }

  @Override
  double density(double y) {
    return source.density(y);
  }

  @Override
  double survival(double y) {
    return source.survivalProbability(y);
  }

  @Override
  Excess beyond(double bound, int side) {
    return source.equals(STANDARD_NORMAL)
        ? symmetricExcess(side * bound, 0)
        : super.beyond(bound, side);
  }

  /** Above a bound, for a standard t. A normal is the t whose 1 / df is zero. */
  final Excess symmetricExcess(double bound, double inverseDf) {
    double tail = survival(bound);
    if (tail == 0) {
      return Excess.NONE;
    }
    double edge = (1 + bound * bound * inverseDf) * density(bound);
    double first = edge / (1 - inverseDf);
    double second = (tail + bound * edge) / (1 - 2 * inverseDf);
    return new Excess(first - bound * tail, second - bound * (2 * first - bound * tail));
  }
}
