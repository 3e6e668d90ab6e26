package io.hierstack.predictive;

import java.util.function.DoubleUnaryOperator;

/** Finds quantiles from a CDF. */
final class Inversion {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_STEPS = 300;

  private Inversion() {}

  /** The quantile of this level, which lies from low to high, and probably near the guess. */
  static double between(Predictive forecast, double level, double low, double guess, double high) {
    if (forecast.isDiscrete()) {
      return wholeNumber(forecast, level, low, guess, high);
    }
    double tail = Math.min(level, 1 - level);
    return root(
        level < 0.5 ? y -> forecast.cdf(y) / tail - 1 : y -> 1 - forecast.survival(y) / tail,
        y -> forecast.density(y) / tail,
        low,
        guess,
        high);
  }

  /** Steps away from the guess in strides that double, and bisects once it has gone too far. */
  private static double wholeNumber(
      Predictive forecast, double level, double low, double guess, double high) {
    double tooLow = low - 1;
    double enough = high;
    double y = Math.max(low, Math.min(high - 1, Math.rint(guess)));
    for (double stride = 1; y > tooLow && y < enough; stride *= 2) {
      boolean reached = forecast.cdf(y) >= level * (1 - TOLERANCE);
      enough = reached ? y : enough;
      tooLow = reached ? tooLow : y;
      double middle = Math.floor((tooLow + enough) / 2);
      double step = Math.max(stride, Math.ulp(y));
      y = reached ? Math.max(middle, y - step) : Math.min(middle, y + step);
    }
    return enough;
  }

  /**
   * The least point at which an increasing function of about unit scale reaches zero, by Halley's
   * method with the curvature taken from successive slopes. It bisects whenever a step fails to
   * halve the one before, so that jumps and flat stretches cannot stall it.
   */
  static double root(
      DoubleUnaryOperator function,
      DoubleUnaryOperator slope,
      double from,
      double guess,
      double to) {
    double low = from;
    double high = to;
    double x = Math.max(low, Math.min(high, guess));
    double lastX = Double.NaN;
    double lastSlope = Double.NaN;
    // The root is the lower end itself if the function jumps there, as a CDF does at a bound.
    boolean lowIsBelow = false;
    for (int steps = 0; steps < MOST_STEPS && low < high; steps++) {
      double value = function.applyAsDouble(x);
      if (Math.abs(value) <= TOLERANCE) {
        return x;
      }
      lowIsBelow |= value < 0;
      low = value < 0 ? x : low;
      high = value < 0 ? high : x;
      double gradient = slope.applyAsDouble(x);
      double step = -value / gradient;
      double bend = step * (gradient - lastSlope) / (x - lastX) / (2 * gradient);
      double next = x + (Math.abs(bend) < 0.5 ? step / (1 + bend) : step);
      if (next > low && next < high && !(Math.abs(next - x) > Math.abs(x - lastX) / 2)) {
        if (Math.abs(value * bend * (1 - lastSlope / gradient)) <= TOLERANCE
            && Math.abs(value) <= Math.cbrt(TOLERANCE)) {
          return next;
        }
      } else if (lowIsBelow && Math.nextUp(low) >= high) {
        break;
      } else {
        next = lowIsBelow ? low + (high - low) / 2 : low;
      }
      lastX = x;
      lastSlope = gradient;
      x = next;
    }
    return high;
  }
}
