package io.hierstack.engine.jvm;

/** The prior of one scalar parameter, up to a constant. */
sealed interface Hyperprior {
  double logDensity(double x);

  double derivative(double x);

  Transform transform();

  /** Adds nothing: for a parameter whose prior involves others. */
  record Flat() implements Hyperprior {
    @Override
    public double logDensity(double x) {
      return 0;
    }

    @Override
    public double derivative(double x) {
      return 0;
    }

    @Override
    public Transform transform() {
      return Transform.IDENTITY;
    }
  }

  /** Centred on zero; with a positive transform it is the half-normal. */
  record Normal(double scale, Transform transform) implements Hyperprior {
    static final Normal STANDARD = new Normal(1, Transform.IDENTITY);

    static Normal half(double scale) {
      return new Normal(scale, Transform.SOFTPLUS);
    }

    @Override
    public double logDensity(double x) {
      return 0.5 * x * derivative(x);
    }

    @Override
    public double derivative(double x) {
      return -x / (scale * scale);
    }
  }

  record HalfCauchy(double scale) implements Hyperprior {
    @Override
    public double logDensity(double x) {
      return -Math.log(1 + x * x / (scale * scale));
    }

    @Override
    public double derivative(double x) {
      return -2 * x / (scale * scale + x * x);
    }

    @Override
    public Transform transform() {
      return Transform.EXP;
    }
  }

  record InverseGamma(double shape, double rate) implements Hyperprior {
    @Override
    public double logDensity(double x) {
      return -(shape + 1) * Math.log(x) - rate / x;
    }

    @Override
    public double derivative(double x) {
      return (rate / x - shape - 1) / x;
    }

    @Override
    public Transform transform() {
      return Transform.EXP;
    }
  }
}
