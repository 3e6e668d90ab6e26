package io.hierstack.engine.jvm;

/** A map from the real line, where the sampler moves, onto a parameter's range. */
enum Transform {
  IDENTITY,

  /** For heavy tails, which it makes light. */
  EXP,

  /** For half-normal scales. Under EXP their upper tail is a wall that forces short steps. */
  SOFTPLUS;

  double value(double u) {
    return switch (this) {
      case IDENTITY -> u;
      case EXP -> Math.exp(u);
      case SOFTPLUS -> Math.max(u, 0) + log1p(Math.exp(-Math.abs(u)));
    };
  }

  double logSlope(double u, double value) {
    return switch (this) {
      case IDENTITY -> 0;
      case EXP -> u;
      case SOFTPLUS -> u - value;
    };
  }

  double logSlopeDerivative(double slope) {
    return switch (this) {
      case IDENTITY -> 0;
      case EXP -> 1;
      case SOFTPLUS -> 1 - slope;
    };
  }

  /** Java 17 has an intrinsic for log, but calls into C for log1p. */
  private static double log1p(double x) {
    return x > 1e-3 ? Math.log(1 + x) : Math.log1p(x);
  }
}
