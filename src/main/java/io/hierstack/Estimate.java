package io.hierstack;

import io.hierstack.draws.Draws;
import java.util.List;
import java.util.Optional;

/**
 * What a method learned. A point estimate is a single draw.
 *
 * @param cmdStanVersion present if CmdStan did the work
 */
record Estimate(Draws draws, Optional<String> cmdStanVersion, List<String> warnings) {
  static Estimate of(Draws draws, String... warnings) {
    return new Estimate(draws, Optional.empty(), List.of(warnings));
  }

  Engine engine() {
    return cmdStanVersion.isPresent() ? Engine.CMDSTAN : Engine.JVM;
  }
}
