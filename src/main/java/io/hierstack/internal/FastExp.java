package io.hierstack.internal;

/**
 * The exponential of a whole array, several times faster than {@link Math#exp} because C2 turns
 * these loops into SIMD code. It computes exp(x / 64) by a series and squares that six times; the
 * relative error stays below 1e-13. The passes are separate because C2 vectorises only short loops.
 */
public final class FastExp {
  /** The largest magnitude for which the series is accurate. */
  public static final double LIMIT = 24;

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

  /** The same, for a caller who knows that no magnitude exceeds {@link #LIMIT}. */
  public static void expWithinLimit(double[] x, double[] out, int length) {
    highTerms(x, out, length);
    lowTerms(x, out, length);
    squareSixTimes(out, length);
  }

  private static void highTerms(double[] x, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      double r = x[i] * (1.0 / 64);
      double p = r * (1.0 / 479_001_600) + 1.0 / 39_916_800;
      p = p * r + 1.0 / 3_628_800;
      p = p * r + 1.0 / 362_880;
      p = p * r + 1.0 / 40_320;
      p = p * r + 1.0 / 5040;
      out[i] = p * r + 1.0 / 720;
    }
  }

  private static void lowTerms(double[] x, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      double r = x[i] * (1.0 / 64);
      double p = out[i] * r + 1.0 / 120;
      p = p * r + 1.0 / 24;
      p = p * r + 1.0 / 6;
      p = p * r + 0.5;
      p = p * r + 1;
      out[i] = p * r + 1;
    }
  }

  private static void squareSixTimes(double[] out, int length) {
    for (int i = 0; i < length; i++) {
      double p = out[i];
      p *= p;
      p *= p;
      p *= p;
      p *= p;
      p *= p;
      out[i] = p * p;
    }
  }
}
