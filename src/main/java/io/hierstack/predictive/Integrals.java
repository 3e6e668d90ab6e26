package io.hierstack.predictive;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Moments and scores as integrals of a CDF, piece by piece between its landmarks. */
final class Integrals {
  /** The five-point Gauss-Legendre rule on [-1, 1]. */
  static final double[] NODES = {
    -0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664
  };

  static final double[] WEIGHTS = {
    0.23692688505618908,
    0.47862867049936647,
    0.5688888888888889,
    0.47862867049936647,
    0.23692688505618908
  };

  /** A piece with more whole numbers than this is not summed one by one. */
  private static final int MOST_SUMMED = 24;

  /** Heavy tails make long pieces, which are cut so that none is this many times its neighbour. */
  private static final double MOST_GROWTH = 3;

  private Integrals() {}

  static Predictive.Excess beyond(Predictive forecast, double bound, int side) {
    DoubleUnaryOperator tail = x -> side * (x - bound) > 0 ? signedTail(forecast, bound, x) : 0;
    return new Predictive.Excess(
        side * over(forecast, bound, tail),
        over(forecast, bound, x -> 2 * (x - bound) * tail.applyAsDouble(x)));
  }

  static double crps(Predictive forecast, double y) {
    if (forecast.isDiscrete() && y % 1 != 0) {
      // Between two whole numbers the CDF is constant, so the score is linear.
      double below = Math.floor(y);
      return crps(forecast, below) + (y - below) * (2 * forecast.cdf(below) - 1);
    }
    return over(forecast, y, x -> Math.pow(signedTail(forecast, y, x), 2));
  }

  /** The probability beyond x, as seen from the centre: negative on the lower side. */
  private static double signedTail(Predictive forecast, double centre, double x) {
    return x < centre ? -forecast.cdf(x) : forecast.survival(x);
  }

  /** The integral of a function that jumps at one point and vanishes with the tails. */
  private static double over(Predictive forecast, double jump, DoubleUnaryOperator function) {
    double[] landmarks = forecast.landmarks();
    double middle = landmarks[landmarks.length / 2];
    double spread = landmarks[landmarks.length * 5 / 8] - landmarks[landmarks.length * 3 / 8];
    double[] cuts = Arrays.copyOf(landmarks, landmarks.length + 1);
    cuts[landmarks.length] = jump;
    Arrays.sort(cuts);
    double sum = 0;
    for (int i = 1; i < cuts.length; i++) {
      boolean upper = cuts[i] > middle;
      double near = upper ? cuts[i - 1] : cuts[i];
      double far = upper ? cuts[i] : cuts[i - 1];
      while (near != far && Double.isFinite(far - near)) {
        double reach = Math.ceil(MOST_GROWTH * Math.abs(near - middle) / spread + 1) * spread;
        double next = Math.abs(far - near) > reach ? near + (upper ? reach : -reach) : far;
        sum += piece(function, Math.min(near, next), Math.max(near, next), forecast.isDiscrete());
        near = next == near ? far : next;
      }
    }
    return sum;
  }

  private static double piece(DoubleUnaryOperator function, double from, double to, boolean steps) {
    double sum = 0;
    if (steps && to - from <= MOST_SUMMED) {
      for (int k = 0; k < to - from; k++) {
        sum += function.applyAsDouble(from + k + 0.5);
      }
      return sum;
    }
    for (int i = 0; i < NODES.length; i++) {
      double x = (from + to) / 2 + NODES[i] * (to - from) / 2;
      sum += WEIGHTS[i] * (steps ? smoothed(function, x) : function.applyAsDouble(x));
    }
    return sum * (to - from) / 2;
  }

  /** A step function, joined by straight lines between the middles of its steps. */
  private static double smoothed(DoubleUnaryOperator steps, double x) {
    double left = Math.floor(x - 0.5) + 0.5;
    return (left + 1 - x) * steps.applyAsDouble(left) + (x - left) * steps.applyAsDouble(left + 1);
  }
}
