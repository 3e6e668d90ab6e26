package io.hierstack.posterior;

import io.hierstack.internal.math.Stats;
import io.hierstack.kernel.FloatLoops;
import io.hierstack.kernel.Simd;
import io.hierstack.loo.Loo;
import java.util.Arrays;
import java.util.Optional;

/**
 * Mixes densities by float weights, and keeps how the mixture varies between draws, however
 * slightly: floats sum only the departures from one density, which is then added in double.
 */
final class WeightMixer {
  private final FloatLoops loops = Simd.loops();
  private final float[][] weights;
  private final float[] departures;
  private final float[] zeros;
  private final float[] sum;
  private double base;

  WeightMixer(int models, int draws) {
    zeros = new float[loops.padded(draws)];
    sum = new float[zeros.length];
    weights = new float[models + 3][];
    departures = new float[weights.length];
    Arrays.fill(weights, zeros);
  }

  /** The densities run up to one. */
  void mix(WeightFloats at, double[] densities) {
    int leader = Stats.argMax(at.means());
    // Subtracting from the leader's density is safe only if no draw can take most of it away.
    boolean steady = at.sds()[leader] * Math.sqrt(at.draws()) < 0.9 * at.means()[leader];
    base = steady ? densities[leader] : densities[lowest(densities)];
    int count = 0;
    for (int k = 0; k < densities.length; k++) {
      if (densities[k] != base) {
        weights[count] = at.values()[k];
        departures[count++] = (float) (densities[k] - base);
      }
    }
    Arrays.fill(departures, count, departures.length, 0);
    for (int first = 0; first == 0 || first < count; first += 4) {
      loops.addFour(sum, first == 0 ? zeros : sum, weights, departures, first, sum.length);
    }
    base += StackedLoo.SMALLEST_LIKELIHOOD;
  }

  /** Scores the last mixture, if floats can. */
  Optional<Loo.Point> scoreBy(FloatPsis psis, double logScale) {
    return psis.score(base, sum, logScale);
  }

  /** Gives the last mixture in each draw. */
  void widen(double[] mixture) {
    for (int s = 0; s < mixture.length; s++) {
      mixture[s] = base + sum[s];
    }
  }

  private static int lowest(double[] values) {
    int lowest = 0;
    for (int k = 1; k < values.length; k++) {
      lowest = values[k] < values[lowest] ? k : lowest;
    }
    return lowest;
  }
}
