package io.hierstack.hmc;

import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What one chain saw in a window of warm-up, in the target's own coordinates.
 *
 * @param positions as [draw][coordinate]
 * @param gradients the same
 * @param stepSize the one that the window arrived at
 * @param steps the mean number of gradients in a trajectory of NUTS
 * @param kept the share of trajectories that the exact acceptance step kept
 */
record Window(
    double[][] positions, double[][] gradients, double stepSize, double steps, double kept) {
  static double mean(List<Window> windows, ToDoubleFunction<Window> figure) {
    return windows.stream().mapToDouble(figure).average().orElseThrow();
  }

  static List<double[]> allPositions(List<Window> windows) {
    return windows.stream().flatMap(window -> Arrays.stream(window.positions)).toList();
  }

  /** The effective sample size of the worst coordinate, which is small if the chains disagree. */
  static double leastEffectiveSize(List<Window> windows) {
    SplitChains split = new SplitChains(windows.size(), windows.get(0).positions.length);
    double least = Double.POSITIVE_INFINITY;
    for (double[] series : Stats.transpose(allPositions(windows).toArray(double[][]::new))) {
      least = Math.min(least, split.effectiveSize(series));
    }
    return Double.isNaN(least) ? 0 : least;
  }
}
