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
record Estimate(Draws draws, Optional<String> cmdStanVersion, List<Warning> warnings) {
  static Estimate of(Draws draws, Warning... warnings) {
    return new Estimate(draws, Optional.empty(), List.of(warnings));
  }

  static Estimate constant(double[]... draws) {
    return of(TabulatedWeights.constant(draws));
  }

  EngineChoice engine() {
    return cmdStanVersion.isPresent() ? EngineChoice.CMDSTAN : EngineChoice.JVM;
  }
}
