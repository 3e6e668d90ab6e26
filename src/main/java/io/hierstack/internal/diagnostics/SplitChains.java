package io.hierstack.internal.diagnostics;

import java.util.Arrays;
import java.util.Optional;

/**
 * R-hat and the effective sample size of a mean, with each chain cut in two halves (Vehtari et al.
 * 2021). It holds scratch space, so each thread needs its own.
 */
public final class SplitChains {
  private static final int LAGS_PER_PASS = 8;

  /** Most chains need a few lags only. Past this many, one FFT is cheaper than more passes. */
  private static final int MOST_DIRECT_LAGS = 256;

  private final int drawsPerChain;
  private final int length;
  private final double[][] centred;
  private final double[] means;

  /** The sum over all halves of x[i] x[i + lag], known for lags below {@link #knownLags}. */
  private final double[] lagProducts;

  private int knownLags;

  public SplitChains(int chains, int drawsPerChain) {
    this.drawsPerChain = drawsPerChain;
    this.length = drawsPerChain / 2;
    // The zeros after each half let a pass run all its lags to the same end.
    this.centred = new double[2 * chains][length + LAGS_PER_PASS];
    this.means = new double[2 * chains];
    this.lagProducts = new double[length + LAGS_PER_PASS];
  }

  /** Of chains laid end to end; NaN if the draws are too few or all equal. */
  public double rhat(double[] draws) {
    return load(draws).map(Autocorrelation::rhat).orElse(Double.NaN);
  }

  /** Of chains laid end to end; NaN as for R-hat. */
  public double effectiveSize(double[] draws) {
    return load(draws).map(Autocorrelation::effectiveSize).orElse(Double.NaN);
  }

  /** Where a half starts. The middle draw of a chain of odd length belongs to neither. */
  public static int start(int half, int drawsPerChain) {
    return half / 2 * drawsPerChain + half % 2 * (drawsPerChain - drawsPerChain / 2);
  }

  private Optional<Autocorrelation> load(double[] draws) {
    if (length < Autocorrelation.FEWEST_DRAWS) {
      return Optional.empty();
    }
    for (int half = 0; half < centred.length; half++) {
      System.arraycopy(draws, start(half, drawsPerChain), centred[half], 0, length);
      means[half] = centre(centred[half], length);
    }
    Arrays.fill(lagProducts, 0);
    knownLags = 0;
    return Autocorrelation.of(length, means, this::lagProduct);
  }

  private static double centre(double[] x, int length) {
    // Summing offsets from one draw centres a constant chain exactly.
    double origin = x[0];
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += x[i] - origin;
    }
    double mean = origin + sum / length;
    for (int i = 0; i < length; i++) {
      x[i] -= mean;
    }
    return mean;
  }

  private double lagProduct(int lag) {
    if (lag >= knownLags) {
      boolean direct = knownLags < MOST_DIRECT_LAGS;
      for (double[] half : centred) {
        if (direct) {
          addEightLags(half, knownLags);
        } else {
          Fourier.addLagProducts(half, length, knownLags, lagProducts);
        }
      }
      knownLags = direct ? knownLags + LAGS_PER_PASS : length;
    }
    return lagProducts[lag];
  }

  /** C2 never vectorises a floating-point sum, but eight independent ones fill the pipeline. */
  private void addEightLags(double[] x, int lag) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    for (int i = lag; i < length; i++) {
      double earlier = x[i - lag];
      s0 += earlier * x[i];
      s1 += earlier * x[i + 1];
      s2 += earlier * x[i + 2];
      s3 += earlier * x[i + 3];
      s4 += earlier * x[i + 4];
      s5 += earlier * x[i + 5];
      s6 += earlier * x[i + 6];
      s7 += earlier * x[i + 7];
    }
    lagProducts[lag] += s0;
    lagProducts[lag + 1] += s1;
    lagProducts[lag + 2] += s2;
    lagProducts[lag + 3] += s3;
    lagProducts[lag + 4] += s4;
    lagProducts[lag + 5] += s5;
    lagProducts[lag + 6] += s6;
    lagProducts[lag + 7] += s7;
  }
}
