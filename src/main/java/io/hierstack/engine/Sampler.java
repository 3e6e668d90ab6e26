package io.hierstack.engine;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import java.util.Optional;

/**
 * Samples a weight model's posterior. Every engine names its draws alike, and computes no weights.
 */
public interface Sampler {
  Draws sample(Problem problem, SamplerSettings settings, Progress progress);

  /** The version of CmdStan, if that does the work. */
  default Optional<String> cmdStanVersion() {
    return Optional.empty();
  }
}
