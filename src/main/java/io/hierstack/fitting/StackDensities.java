package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightPass;
import java.util.Arrays;

/** The stack's density of some rows in each draw. It holds only a window of them at a time. */
final class StackDensities {
  /** Keeps a likelihood whose every weight has underflowed from having no logarithm. */
  private static final double SMALLEST_LIKELIHOOD = 1e-300;

  private static final int MOST_VALUES_HELD = 2_000_000;

  private final Problem sampled;
  private final Predictor predictor;

  /** The rows, in the order that they are asked for. */
  private final int[] order;

  /** The likelihoods of some consecutive rows of that order, as [row][draw]. */
  private final double[][] window;

  private int windowStart;

  StackDensities(Problem sampled, Predictor predictor, int[] order) {
    int draws = predictor.draws().size();
    this.sampled = sampled;
    this.predictor = predictor;
    this.order = order;
    this.window = new double[Math.min(order.length, 1 + MOST_VALUES_HELD / draws)][draws];
    this.windowStart = order.length;
  }

  /** The mixture's density in each draw, relative to the row's best model. */
  double[] at(int place) {
    if (place < windowStart || place >= windowStart + window.length) {
      windowStart = place;
      int[] rows = Arrays.copyOfRange(order, place, Math.min(order.length, place + window.length));
      WeightPass.Visitor fill =
          (places, weights) -> Arrays.stream(places).forEach(i -> mix(rows[i], weights, window[i]));
      WeightPass.run(predictor.source(), sampled.inputs().select(rows), Progress.NONE, () -> fill);
    }
    return window[place - windowStart];
  }

  private void mix(int row, double[][] weights, double[] likelihood) {
    Arrays.fill(likelihood, SMALLEST_LIKELIHOOD);
    sampled.addMixture(row, weights, likelihood);
  }
}
