package io.hierstack.internal.math;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Random streams named by a seed and a purpose, so that thread order cannot change a result. */
public final class Seeds {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private Seeds() {}

  /** The stream for a seed and a path of numbers, such as a chain or a row. */
  public static UniformRandomProvider stream(long seed, long... path) {
    long state = mix(seed);
    for (long step : path) {
      state = mix(state ^ mix(step));
    }
    long second = mix(state);
    long third = mix(second);
    return new XoShiRo256PlusPlus(state, second, third, mix(third));
  }

  /** One step of SplitMix64. */
  private static long mix(long value) {
    long z = value + GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
