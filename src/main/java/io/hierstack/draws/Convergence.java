package io.hierstack.draws;

import java.util.Arrays;
import java.util.List;

/**
 * The convergence checks of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), for one
 * quantity given as {@code [chain][draw]}. Each is NaN where it is undefined: for draws that are
 * all equal or not all finite, and for chains of fewer than six draws.
 */
public final class Convergence {
  private Convergence() {}

  /** The larger of the rank-normalised split R-hat and its folded form; trust it below 1.01. */
  public static double rhat(double[][] byChain) {
    return measure(byChain).rhat();
  }

  /** The effective sample size for the centre of the distribution. */
  public static double essBulk(double[][] byChain) {
    return measure(byChain).essBulk();
  }

  /** The smaller of the effective sample sizes of the 5% and 95% quantiles. */
  public static double essTail(double[][] byChain) {
    return measure(byChain).essTail();
  }

  private static RankStatistics.Result measure(double[][] byChain) {
    double[][][] oneColumn =
        Arrays.stream(byChain).map(chain -> new double[][] {chain}).toArray(double[][][]::new);
    Draws draws = Draws.of(List.of("x"), oneColumn);
    return new RankStatistics(draws.chains(), draws.drawsPerChain()).measure(draws.shared("x"));
  }
}
