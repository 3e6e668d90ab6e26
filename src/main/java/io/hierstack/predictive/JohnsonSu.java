package io.hierstack.predictive;

/**
 * Johnson's S_U distribution: {@code origin + unit * sinh(tail * z + skew)} for a standard normal
 * z. It runs from a normal to a log-normal on either side, yet rules out no value, has a finite sd,
 * and needs only the normal's functions.
 */
final class JohnsonSu extends Predictive {
  /** A mean at a lower bound would leave no chance of anything else. */
  private static final double LEAST_MEAN_IN_SCALES = 0.05;

  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private final double mean;
  private final double tail;
  private final double skew;
  private final double origin;
  private final double unit;
  private final double sd;

  /** The scale is the sd of the normal that has the same density at the median. */
  JohnsonSu(double mean, double scale, double tail, double skew) {
    this.mean = finite("mean", mean);
    this.tail = tail;
    this.skew = skew;
    double lean = Math.exp(skew);
    double sinh = (lean - 1 / lean) / 2;
    double growth = Math.exp(tail * tail);
    unit = positive("spread", scale) / (tail * (lean - sinh));
    origin = mean - unit * Math.sqrt(growth) * sinh;
    sd = unit * Math.sqrt((growth - 1) * (growth * (1 + 2 * sinh * sinh) + 1) / 2);
  }

  /** Moved down, so that it has its mean again once all below the bound is raised to it. */
  static JohnsonSu above(double bound, double mean, double scale, double tail, double skew) {
    JohnsonSu shape = new JohnsonSu(0, scale, tail, skew);
    double wanted = Math.max(finite("mean", mean) - bound, LEAST_MEAN_IN_SCALES * scale);
    double cut = -wanted;
    double step = scale;
    // The excess is convex in the cut, so Newton's method cannot overshoot.
    while (step > 1e-7 * (scale + wanted)) {
      step = (shape.beyond(cut, 1).first() - wanted) / shape.survival(cut);
      cut += step;
    }
    return new JohnsonSu(bound - cut, scale, tail, skew);
  }

  @Override
  public boolean isDiscrete() {
    return false;
  }

  @Override
  public double logDensity(double y) {
    double x = (y - origin) / unit;
    double z = normalScore(y);
    return -z * z / 2 - LOG_ROOT_TWO_PI - Math.log(unit * tail * Math.sqrt(1 + x * x));
  }

  @Override
  double density(double y) {
    double x = (y - origin) / unit;
    double z = normalScore(y);
    return Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI) / (unit * tail * Math.sqrt(1 + x * x));
  }

  @Override
  public double cdf(double y) {
    return STANDARD_NORMAL.cumulativeProbability(normalScore(y));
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
  Moments findMoments() {
    return new Moments(mean, sd);
  }

  @Override
  Excess beyond(double bound, int side) {
    double x = (bound - origin) / unit;
    double z = normalScore(bound);
    double chance = partialMoment(0, z, side);
    double first = (partialMoment(1, z, side) - partialMoment(-1, z, side)) / 2;
    double second = (partialMoment(2, z, side) + partialMoment(-2, z, side)) / 4 - chance / 2;
    return new Excess(
        side * unit * (first - x * chance), unit * unit * (second - x * (2 * first - x * chance)));
  }

  @Override
  double inverseCdf(double level) {
    double power = Math.exp(tail * scoreOf(level) + skew);
    return origin + unit * (power - 1 / power) / 2;
  }

  @Override
  double survival(double y) {
    return STANDARD_NORMAL.survivalProbability(normalScore(y));
  }

  static double asinh(double x) {
    return Math.copySign(Math.log(Math.abs(x) + Math.sqrt(1 + x * x)), x);
  }

  private double normalScore(double y) {
    return (asinh((y - origin) / unit) - skew) / tail;
  }

  /** The integral of {@code exp(power * (tail * z + skew))} over one side of a normal score. */
  private double partialMoment(int power, double score, int side) {
    return Math.exp(power * (skew + power * tail * tail / 2))
        * STANDARD_NORMAL.cumulativeProbability(side * (power * tail - score));
  }
}
