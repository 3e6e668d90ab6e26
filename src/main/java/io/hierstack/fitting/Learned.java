package io.hierstack.fitting;

import io.hierstack.common.Warning;
import io.hierstack.draws.Draws;
import io.hierstack.posterior.TabulatedWeights;
import java.util.List;
import java.util.Optional;

/**
 * What a method learned. A point estimate is a single draw.
 *
 * @param cmdStanVersion present if CmdStan did the work
 */
record Learned(Draws draws, Optional<String> cmdStanVersion, List<Warning> warnings) {
  static Learned of(Draws draws, Warning... warnings) {
    return new Learned(draws, Optional.empty(), List.of(warnings));
  }

  static Learned constant(double[]... draws) {
    return of(TabulatedWeights.constant(draws));
  }

  EngineChoice engine() {
    return cmdStanVersion.isPresent() ? EngineChoice.CMDSTAN : EngineChoice.JVM;
  }
}
