package io.hierstack.internal.diagnostics;

import io.hierstack.internal.math.Stats;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** What the means and the lagged products of several equally long chains say of their mixing. */
public final class Autocorrelation {
  public static final int FEWEST_DRAWS = 3;

  private final int length;
  private final int chains;
  private final IntToDoubleFunction lagProduct;
  private final double within;
  private final double pooled;

  private Autocorrelation(int length, double[] means, IntToDoubleFunction lagProduct) {
    this.length = length;
    this.chains = means.length;
    this.lagProduct = lagProduct;
    this.within = autocovariance(0) * length / (length - 1);
    this.pooled = autocovariance(0) + Stats.variance(means);
  }

  /**
   * Empty if the draws are all equal.
   *
   * @param lagProduct the sum of x[i] x[i + lag] over all chains, each centred; lags are asked for
   *     in order
   */
  public static Optional<Autocorrelation> of(
      int length, double[] means, IntToDoubleFunction lagProduct) {
    Autocorrelation found = new Autocorrelation(length, means, lagProduct);
    return found.pooled > 0 ? Optional.of(found) : Optional.empty();
  }

  /** Within the chains and between them. */
  public double variance() {
    return pooled;
  }

  public double rhat() {
    return Math.sqrt(pooled / within);
  }

  /** By Geyer's initial monotone sequence. */
  public double effectiveSize() {
    double even = 1;
    double odd = at(1);
    double pair = Double.POSITIVE_INFINITY;
    double pairs = 0;
    int lag = 0;
    while (lag < length - 5 && even + odd > 0) {
      pair = Math.min(pair, even + odd);
      pairs += pair;
      lag += 2;
      even = at(lag);
      odd = at(lag + 1);
    }
    double last = even > 0 || even + odd >= 0 ? even : 0;
    // With no pair to go by, count each chain as worth half of its draws.
    double time = lag == 0 ? 2 : 2 * pairs - 1 + last;
    double size = (double) length * chains;
    return size / Math.max(time, 1 / Math.log10(size));
  }

  private double at(int lag) {
    return 1 - (within - autocovariance(lag)) / pooled;
  }

  private double autocovariance(int lag) {
    return lagProduct.applyAsDouble(lag) / length / chains;
  }
}
