package io.hierstack.engine.jvm;

/** A map from the real line, where the sampler moves, onto a parameter's range. */
enum Transform {
  IDENTITY {
    @Override
    double value(double u) {
      return u;
    }

    @Override
    double slope(double u) {
      return 1;
    }

    @Override
    double logSlopeDerivative(double u) {
      return 0;
    }
  },

  /** For heavy tails, which it makes light. */
  EXP {
    @Override
    double value(double u) {
      return Math.exp(u);
    }

    @Override
    double slope(double u) {
      return Math.exp(u);
    }

    @Override
    double logSlopeDerivative(double u) {
      return 1;
    }
  },

  /** For half-normal scales. Under EXP their upper tail is a wall that forces short steps. */
  SOFTPLUS {
    @Override
    double value(double u) {
      return Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));
    }

    @Override
    double slope(double u) {
      return 1 / (1 + Math.exp(-u));
    }

    @Override
    double logSlopeDerivative(double u) {
      return 1 / (1 + Math.exp(u));
    }
  };

  abstract double value(double u);

  abstract double slope(double u);

  abstract double logSlopeDerivative(double u);
}
