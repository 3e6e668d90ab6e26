package io.hierstack.internal.math;

/**
 * The exponential of a whole array, several times faster than {@link Math#exp} because C2 turns
 * these loops into SIMD code. It takes the [4/4] Padé approximant of exp(x / 256) and squares that
 * eight times; the relative error stays below 1e-12. C2 vectorises only short loops, hence two.
 */
public final class FastExp {
  /** The largest magnitude for which the approximation is accurate. */
  public static final double LIMIT = 40;

  private static final double S = 256;

  private FastExp() {}

  /** Sets {@code out[i] = exp(x[i])} for {@code i < length}; the arrays must be different ones. */
  public static void exp(double[] x, double[] out, int length) {
    expWithinLimit(x, out, length);
    for (int i = 0; i < length; i++) {
      if (!(Math.abs(x[i]) <= LIMIT)) {
        out[i] = Math.exp(x[i]);
      }
    }
  }

  /**
   * The same, for a caller who knows that no magnitude exceeds {@link #LIMIT}; this one also works
   * in place.
   */
  public static void expWithinLimit(double[] x, double[] out, int length) {
    pade(x, out, length);
    squareEightTimes(out, length);
  }

  private static void pade(double[] x, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      double square = x[i] * x[i];
      double even = (square + 180 * S * S) * square + 1680 * S * S * S * S;
      double odd = (20 * S * square + 840 * S * S * S) * x[i];
      out[i] = (even + odd) / (even - odd);
    }
  }

  private static void squareEightTimes(double[] out, int length) {
    for (int i = 0; i < length; i++) {
      double p = out[i];
      p *= p;
      p *= p;
      p *= p;
      p *= p;
      p *= p;
      p *= p;
      p *= p;
      out[i] = p * p;
    }
  }
}
