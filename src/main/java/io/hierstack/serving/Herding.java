package io.hierstack.serving;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Picks the draws whose average weights best match those of all draws, one at a time (kernel
 * herding; Chen, Welling and Smola 2010), and then reconsiders each pick given all the others.
 */
final class Herding {
  private static final int SWEEPS = 2;

  /** As [draw][row and model]: each draw's weights, less their means. */
  private final double[][] deviations;

  private final double[] squaredLengths;
  private final double[] excess;
  private final BitSet taken = new BitSet();
  private final List<Integer> picked = new ArrayList<>();

  /** Takes the weights as [row][model][draw]. */
  Herding(double[][][] weights) {
    double[][] centred =
        Arrays.stream(weights)
            .flatMap(Arrays::stream)
            .map(Herding::centred)
            .toArray(double[][]::new);
    this.deviations = Stats.transpose(centred);
    this.squaredLengths = Arrays.stream(deviations).mapToDouble(d -> Vectors.dot(d, d)).toArray();
    this.excess = new double[centred.length];
  }

  /** The first so many picks. A later call carries on from an earlier one. */
  int[] pick(int count) {
    while (picked.size() < count) {
      picked.add(takeBest());
    }
    for (int turn = 0; turn < SWEEPS * count; turn++) {
      int returned = picked.remove(0);
      Vectors.addScaled(excess, -1, deviations[returned]);
      taken.clear(returned);
      picked.add(takeBest());
    }
    return picked.stream().mapToInt(draw -> draw).toArray();
  }

  /** Repeats would match the probed rows as well, but leave fewer draws for all other rows. */
  private int takeBest() {
    Parallel.checkInterrupt();
    double[] gains = new double[deviations.length];
    Arrays.setAll(
        gains,
        s ->
            taken.get(s)
                ? Double.NEGATIVE_INFINITY
                : -2 * Vectors.dot(excess, deviations[s]) - squaredLengths[s]);
    int best = Stats.argMax(gains);
    Vectors.addScaled(excess, 1, deviations[best]);
    taken.set(best);
    return best;
  }

  private static double[] centred(double[] draws) {
    double mean = Stats.mean(draws);
    return Arrays.stream(draws).map(weight -> weight - mean).toArray();
  }
}
