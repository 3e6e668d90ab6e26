package io.hierstack.experiments.election;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.Text;

/** How long the election's samplers run. */
final class Sampling {
  private static final SamplerSettings TWO_CHAINS = SamplerSettings.defaults().withChains(2);

  private Sampling() {}

  /** For each of the backtest's many fits, of which only the mean weights are used. */
  static SamplerSettings ofWeights(boolean quick) {
    return TWO_CHAINS.withWarmup(quick ? 150 : 300).withDraws(quick ? 150 : 700);
  }

  /** The posterior is nearly normal, so long steps are safe. */
  static SamplerSettings ofFullModel() {
    return TWO_CHAINS.withWarmup(400).withAdaptDelta(0.8);
  }

  static String describe(SamplerSettings sampler) {
    return Text.format(
        "%d chains of %,d warm-up iterations and %,d draws",
        sampler.chains(), sampler.warmup(), sampler.draws());
  }
}
