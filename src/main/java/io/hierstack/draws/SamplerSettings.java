package io.hierstack.draws;

import io.hierstack.common.InputException;

/** How to run NUTS, on either engine. Immutable: start from {@link #defaults()} and copy. */
public final class SamplerSettings {
  private static final int MOST_CHAINS = 1000;
  private static final int MOST_ITERATIONS = 1_000_000;

  private final int chains;
  private final int warmup;
  private final int draws;
  private final long seed;
  private final double adaptDelta;
  private final int maxDepth;

  private SamplerSettings(
      int chains, int warmup, int draws, long seed, double adaptDelta, int maxDepth) {
    this.chains = (int) within("chains", chains, 1, MOST_CHAINS);
    this.warmup = (int) within("warmup", warmup, 0, MOST_ITERATIONS);
    this.draws = (int) within("draws", draws, 1, MOST_ITERATIONS);
    // CmdStan 2.27 takes no larger seed.
    this.seed = within("seed", seed, 0, Integer.MAX_VALUE);
    this.maxDepth = (int) within("max-depth", maxDepth, 1, 20);
    if (!(adaptDelta > 0 && adaptDelta < 1)) {
      throw new InputException("adapt-delta must lie between 0 and 1, but is " + adaptDelta + ".");
    }
    this.adaptDelta = adaptDelta;
  }

  /** 4 chains of 1,000 warm-up iterations and 1,000 draws, seed 1, adapt delta 0.9, depth 10. */
  public static SamplerSettings defaults() {
    return new SamplerSettings(4, 1000, 1000, 1, 0.9, 10);
  }

  /** The number of chains. */
  public int chains() {
    return chains;
  }

  /** Warm-up iterations in each chain. The embedded sampler stops sooner once its chains agree. */
  public int warmup() {
    return warmup;
  }

  /** Kept draws in each chain. */
  public int draws() {
    return draws;
  }

  /** The seed from which every chain's random numbers come. */
  public long seed() {
    return seed;
  }

  /** The mean acceptance probability that warm-up aims for. */
  public double adaptDelta() {
    return adaptDelta;
  }

  /** How many times a trajectory may double its length. */
  public int maxDepth() {
    return maxDepth;
  }

  /** A copy with this many chains. */
  public SamplerSettings withChains(int chains) {
    return new SamplerSettings(chains, warmup, draws, seed, adaptDelta, maxDepth);
  }

  /** A copy with this many warm-up iterations in each chain. */
  public SamplerSettings withWarmup(int warmup) {
    return new SamplerSettings(chains, warmup, draws, seed, adaptDelta, maxDepth);
  }

  /** A copy that keeps this many draws of each chain. */
  public SamplerSettings withDraws(int draws) {
    return new SamplerSettings(chains, warmup, draws, seed, adaptDelta, maxDepth);
  }

  /** A copy with this seed. */
  public SamplerSettings withSeed(long seed) {
    return new SamplerSettings(chains, warmup, draws, seed, adaptDelta, maxDepth);
  }

  /** A copy that aims at this acceptance rate; a higher one takes shorter, safer steps. */
  public SamplerSettings withAdaptDelta(double adaptDelta) {
    return new SamplerSettings(chains, warmup, draws, seed, adaptDelta, maxDepth);
  }

  /** A copy whose trajectories may double their length this many times. */
  public SamplerSettings withMaxDepth(int maxDepth) {
    return new SamplerSettings(chains, warmup, draws, seed, adaptDelta, maxDepth);
  }

  /** These settings, cut to two short chains. Those suffice for mean weights and their scores. */
  public SamplerSettings brief() {
    return withChains(Math.min(2, chains))
        .withWarmup(Math.min(150, warmup))
        .withDraws(Math.min(250, draws));
  }

  private static long within(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new InputException(
          name + " must be from " + least + " to " + most + ", but is " + value + ".");
    }
    return value;
  }
}
