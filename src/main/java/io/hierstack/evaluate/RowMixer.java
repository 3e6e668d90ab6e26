package io.hierstack.evaluate;

import io.hierstack.internal.math.Stats;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** Draws from the mixture of the models' predictive draws for one row. */
final class RowMixer {
  private RowMixer() {}

  /** {@code count} draws in random order. A model without weight may have no draws. */
  static double[] mix(
      double[] weights, double[][] drawsByModel, int count, UniformRandomProvider random) {
    int[] quotas = allocate(weights, count, random);
    double[] mixed = new double[count];
    int filled = 0;
    for (int k = 0; k < quotas.length; k++) {
      if (quotas[k] > 0) {
        take(drawsByModel[k].clone(), mixed, filled, quotas[k], random);
        filled += quotas[k];
      }
    }
    return ArraySampler.shuffle(random, mixed);
  }

  /**
   * Systematic rounding: the quotas sum to {@code count}, each is its exact share rounded up or
   * down, and on average it is that share.
   */
  static int[] allocate(double[] weights, int count, UniformRandomProvider random) {
    double total = Stats.sum(weights);
    double offset = random.nextDouble();
    int[] quotas = new int[weights.length];
    double cumulative = 0;
    int given = 0;
    for (int k = 0; k < weights.length; k++) {
      cumulative += weights[k];
      quotas[k] = Math.min(count, (int) (cumulative / total * count + offset)) - given;
      given += quotas[k];
    }
    return quotas;
  }

  /** Samples without replacement, starting over only when the whole pool is used up. */
  private static void take(
      double[] pool, double[] mixed, int from, int count, UniformRandomProvider random) {
    for (int taken = 0; taken < count; taken++) {
      int next = taken % pool.length;
      int chosen = random.nextInt(next, pool.length);
      mixed[from + taken] = pool[chosen];
      pool[chosen] = pool[next];
      pool[next] = mixed[from + taken];
    }
  }
}
