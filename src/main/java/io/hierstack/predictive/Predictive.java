package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * One model's forecast of one outcome, or a mixture of such forecasts. Nothing here is simulated.
 * Immutable and thread-safe; impossible parameters give an {@link InputException}.
 *
 * <pre>{@code
 * Predictive stack =
 *     Predictive.mixture(weights, List.of(Predictive.normal(3, 1), Predictive.studentT(4, 2, 5)));
 * double upper = stack.quantile(0.95);
 * }</pre>
 */
public abstract class Predictive {
  static final NormalDistribution STANDARD_NORMAL = NormalDistribution.of(0, 1);

  /** Levels that cut a distribution into pieces over which its CDF is smooth. */
  private static final double[] LANDMARK_LEVELS =
      Arrays.stream(new double[] {-7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7})
          .map(STANDARD_NORMAL::cumulativeProbability)
          .toArray();

  /** How many sds lie between a normal distribution's 10% and 90% quantiles. */
  static final double DECILES_APART = 2.5631031310892;

  private static final AtomicReferenceArray<double[]> RECENT_SCORES =
      new AtomicReferenceArray<>(256);

  /** Found on first use. Threads that race to find them get the same answer. */
  private @Nullable Moments moments;

  record Moments(double mean, double sd) {}

  /** The mean and the mean square of the distance beyond a bound, which is zero short of it. */
  record Excess(double first, double second) {
    static final Excess NONE = new Excess(0, 0);
  }

  Predictive() {}

  /** The normal distribution with this mean and standard deviation. */
  public static Predictive normal(double mean, double sd) {
    return new Rescaled(new Continuous(STANDARD_NORMAL), finite("mean", mean), positive("sd", sd));
  }

  /** As in Stan and SciPy, the sd is {@code scale * sqrt(df / (df - 2))}. */
  public static Predictive studentT(double mean, double scale, double df) {
    return df == Double.POSITIVE_INFINITY
        ? normal(mean, scale)
        : new Rescaled(
            StudentT.of(positive("df", df)), finite("mean", mean), positive("scale", scale));
  }

  /** From the mean and sd of the outcome's logarithm. The density is that of the outcome itself. */
  public static Predictive logNormal(double meanOfLog, double sdOfLog) {
    return new Continuous(
        LogNormalDistribution.of(finite("mean", meanOfLog), positive("sd", sdOfLog)));
  }

  /** The Poisson distribution of counts with this mean. */
  public static Predictive poisson(double mean) {
    return Count.of(positive("mean", mean));
  }

  /** A Poisson if the variance is not above the mean. */
  public static Predictive negativeBinomial(double mean, double sd) {
    return Count.of(positive("mean", mean), positive("sd", sd));
  }

  /** The classes 0, 1, 2... with these probabilities, which must sum to about 1. */
  public static Predictive classes(double... probabilities) {
    return new Tabulated(Mixture.onSimplex("probabilities", probabilities));
  }

  /**
   * A smooth distribution through these quantiles, with normal tails (log-normal ones if the
   * support has a bound). Values that cross are sorted, and values below the bound are raised to
   * it.
   *
   * @param levels at least two, increasing, and strictly between 0 and 1
   */
  public static Predictive fromQuantiles(double[] levels, double[] values, Support support) {
    return QuantileCurve.through(levels, values, support).on(support);
  }

  /** A smooth estimate of the distribution that gave these draws, which are not kept. */
  public static Predictive fromDraws(double[] draws, Support support) {
    return DrawSummary.of(draws, support);
  }

  /** The weights must sum to about 1. Parts with weight must be all discrete or all continuous. */
  public static Predictive mixture(double[] weights, List<Predictive> parts) {
    return Mixture.of(weights, parts);
  }

  /**
   * This forecast for an outcome with that support. Probability below the bound moves to the bound,
   * and each whole number takes the probability within a half of it.
   */
  public final Predictive on(Support support) {
    Predictive rounded = support.whole() && !isDiscrete() ? new Rounded(this) : this;
    return support.isBounded() ? new Censored(rounded, support.lower()) : rounded;
  }

  /** Whether all of the probability is on whole numbers. */
  public abstract boolean isDiscrete();

  /** The log of the density; of the probability, if discrete or at a lower bound. */
  public abstract double logDensity(double y);

  /** The probability of y or less. */
  public abstract double cdf(double y);

  /** The least value at which the CDF reaches this level, which is from 0 to 1. */
  public final double quantile(double level) {
    if (!(level >= 0 && level <= 1)) {
      throw new InputException("A quantile must be from 0 to 1, but is " + level + ".");
    }
    return inverseCdf(level);
  }

  /** NaN if there is none. */
  public double mean() {
    return moments().mean;
  }

  /** Infinite or NaN if the tails are too heavy. */
  public double sd() {
    return moments().sd;
  }

  /** The continuous ranked probability score, in the outcome's units. Lower is better. */
  public final double crps(double y) {
    return Integrals.crps(this, finite("outcome", y));
  }

  /**
   * A central value that is quick to find: the mean where it was given, and else the median. Bounds
   * and rounding are ignored, so that it moves smoothly with the forecast.
   */
  public double typicalValue() {
    return inverseCdf(0.5);
  }

  /** A width to go with {@link #typicalValue}, which for a normal distribution is its sd. */
  public double typicalSpread() {
    return (inverseCdf(0.9) - inverseCdf(0.1)) / DECILES_APART;
  }

  /** The distribution of {@code shift + scale * y}. This one must be continuous. */
  public final Predictive rescaled(double shift, double scale) {
    if (isDiscrete()) {
      throw new InputException("Only a continuous distribution can be rescaled.");
    }
    return new Rescaled(this, finite("shift", shift), positive("scale", scale));
  }

  private Moments moments() {
    Moments known = moments;
    if (known == null) {
      known = findMoments();
      moments = known;
    }
    return known;
  }

  /** Distances are taken from the median, so that large values lose no precision. */
  Moments findMoments() {
    double median = inverseCdf(0.5);
    return around(median, beyond(median, -1), beyond(median, 1));
  }

  static Moments around(double centre, Excess below, Excess above) {
    double shift = above.first - below.first;
    double variance = above.second + below.second - shift * shift;
    return new Moments(centre + shift, Math.sqrt(Math.max(0, variance)));
  }

  /** What lies above a bound if the side is 1, or below it if the side is -1. */
  Excess beyond(double bound, int side) {
    return Integrals.beyond(this, bound, side);
  }

  abstract double inverseCdf(double level);

  /** The slope of the CDF, where it has one. */
  double density(double y) {
    return Math.exp(logDensity(y));
  }

  /** The probability of more than y, accurate far into the upper tail. */
  abstract double survival(double y);

  /** Increasing values that span nearly all of the probability, and are closer where it is. */
  double[] landmarks() {
    return Arrays.stream(LANDMARK_LEVELS).map(this::inverseCdf).toArray();
  }

  /** The standard normal quantile. Rows are asked for the same few levels, so those are kept. */
  static double scoreOf(double level) {
    int slot = (int) (level * (RECENT_SCORES.length() - 1));
    double[] known = RECENT_SCORES.get(slot);
    if (known == null || known[0] != level) {
      known = new double[] {level, STANDARD_NORMAL.inverseCumulativeProbability(level)};
      RECENT_SCORES.set(slot, known);
    }
    return known[1];
  }

  static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new InputException(
          "The " + name + " must be finite, but is " + Numbers.format(value) + ".");
    }
    return value;
  }

  static double positive(String name, double value) {
    if (!(finite(name, value) > 0)) {
      throw new InputException(
          "The " + name + " must be above 0, but is " + Numbers.format(value) + ".");
    }
    return value;
  }
}
