package io.hierstack.predictive;

import java.util.function.DoubleUnaryOperator;

/** Finds quantiles from a CDF. */
final class Inversion {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_STEPS = 300;

  private Inversion() {}

  /** The quantile of this level, which is known to lie from low to high. */
  static double between(Predictive forecast, double level, double low, double high) {
    if (!forecast.isDiscrete()) {
      return level < 0.5
          ? root(y -> forecast.cdf(y) / level - 1, low, high)
          : root(y -> 1 - forecast.survival(y) / (1 - level), low, high);
    }
    double tooLow = low - 1;
    double enough = high;
    for (double middle = Math.floor((tooLow + enough) / 2);
        middle > tooLow && middle < enough;
        middle = Math.floor((tooLow + enough) / 2)) {
      if (forecast.cdf(middle) >= level * (1 - TOLERANCE)) {
        enough = middle;
      } else {
        tooLow = middle;
      }
    }
    return enough;
  }

  /**
   * Where an increasing function of about unit scale reaches zero, by the Illinois form of false
   * position. Every fourth step bisects, so that jumps and flat stretches cannot stall it.
   */
  static double root(DoubleUnaryOperator function, double from, double to) {
    double low = from;
    double high = to;
    double atLow = function.applyAsDouble(low);
    if (atLow >= -TOLERANCE) {
      return low;
    }
    double atHigh = function.applyAsDouble(high);
    double last = 0;
    for (int step = 1; step <= MOST_STEPS && atHigh > 0 && Math.nextUp(low) < high; step++) {
      double guess = low + (high - low) * atLow / (atLow - atHigh);
      double x = step % 4 != 0 && guess > low && guess < high ? guess : low + (high - low) / 2;
      double value = function.applyAsDouble(x);
      if (Math.abs(value) <= TOLERANCE) {
        return x;
      }
      double damping = value * last > 0 ? 0.5 : 1;
      if (value < 0) {
        low = x;
        atLow = value;
        atHigh *= damping;
      } else {
        high = x;
        atHigh = value;
        atLow *= damping;
      }
      last = value;
    }
    return high;
  }
}
