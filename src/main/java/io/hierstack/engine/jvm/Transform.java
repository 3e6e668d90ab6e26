package io.hierstack.engine.jvm;

/** A map from the real line, where the sampler moves, onto a parameter's range. */
enum Transform {
  IDENTITY,

  /** For heavy tails, which it makes light. */
  EXP,

  /**
   * For half-normal scales. Under EXP their upper tail is a wall that forces short steps, and under
   * plain softplus their lower tail is long and slow to cross. So u is first bent, to v = u - BEND
   * r² for r = sqrt(u² + 3) - u, which makes a half-normal prior close to normal in u.
   */
  SOFTPLUS;

  private static final double BEND = 0.08;

  /** A value, the log of its slope in u, and the derivative of that. */
  record Point(double value, double logSlope, double logSlopeDerivative) {}

  Point at(double u) {
    return switch (this) {
      case IDENTITY -> new Point(u, 0, 0);
      case EXP -> new Point(Math.exp(u), u, 1);
      case SOFTPLUS -> softplus(u);
    };
  }

  private static Point softplus(double u) {
    double root = Math.sqrt(u * u + 3);
    double bend = BEND * (root - u) * (root - u);
    double v = u - bend;
    double slope = 1 + 2 * bend / root;
    double curvature = -2 * bend * (2 * root + u) / (root * root * root);
    double value = Math.max(v, 0) + log1p(Math.exp(-Math.abs(v)));
    return new Point(
        value, v - value + Math.log(slope), Math.exp(-value) * slope + curvature / slope);
  }

  /** Java 17 has an intrinsic for log, but calls into C for log1p. */
  private static double log1p(double x) {
    return x > 1e-3 ? Math.log(1 + x) : Math.log1p(x);
  }
}
