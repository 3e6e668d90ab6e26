package io.hierstack.cli;

import io.hierstack.draws.SamplerSettings;
import picocli.CommandLine.Option;

/** The flags of every command that runs NUTS. */
final class SamplerOptions {
  private static final SamplerSettings DEFAULTS = SamplerSettings.defaults();
  private static final String DEFAULT = " (default: ${DEFAULT-VALUE}).";

  @Option(names = "--seed", paramLabel = "N", description = "Random seed" + DEFAULT)
  long seed = DEFAULTS.seed();

  @Option(names = "--chains", paramLabel = "N", description = "Chains" + DEFAULT)
  int chains = DEFAULTS.chains();

  @Option(names = "--warmup", paramLabel = "N", description = "Warm-up per chain" + DEFAULT)
  int warmup = DEFAULTS.warmup();

  @Option(names = "--draws", paramLabel = "N", description = "Draws per chain" + DEFAULT)
  int draws = DEFAULTS.draws();

  @Option(
      names = "--adapt-delta",
      paramLabel = "D",
      description = "Target acceptance rate; raise it against divergences" + DEFAULT)
  double adaptDelta = DEFAULTS.adaptDelta();

  @Option(names = "--max-depth", paramLabel = "N", description = "Largest tree depth" + DEFAULT)
  int maxDepth = DEFAULTS.maxDepth();

  SamplerSettings settings() {
    return DEFAULTS
        .withSeed(seed)
        .withChains(chains)
        .withWarmup(warmup)
        .withDraws(draws)
        .withAdaptDelta(adaptDelta)
        .withMaxDepth(maxDepth);
  }
}
