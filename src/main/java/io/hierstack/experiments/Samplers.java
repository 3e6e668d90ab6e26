package io.hierstack.experiments;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.strings.Text;
import org.apache.commons.rng.UniformRandomProvider;

/** Sampler settings for a study, which makes many fits and so keeps each one short. */
public final class Samplers {
  private Samplers() {}

  public static SamplerSettings two(int warmup, int draws) {
    return SamplerSettings.defaults().withChains(2).withWarmup(warmup).withDraws(draws);
  }

  /** For a posterior that is nearly normal, where long steps are safe. */
  public static SamplerSettings twoWithLongSteps(int warmup, int draws) {
    return two(warmup, draws).withAdaptDelta(0.8);
  }

  /** The same settings with the next seed of a stream. */
  public static SamplerSettings seeded(SamplerSettings settings, UniformRandomProvider random) {
    return settings.withSeed(random.nextInt(Integer.MAX_VALUE));
  }

  public static String describe(SamplerSettings settings) {
    return Text.format(
        "%d chains of %,d warm-up iterations and %,d draws",
        settings.chains(), settings.warmup(), settings.draws());
  }
}
