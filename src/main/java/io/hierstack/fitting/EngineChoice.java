package io.hierstack.fitting;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.common.Progress;
import io.hierstack.engine.Sampler;
import io.hierstack.engine.jvm.JvmEngine;
import io.hierstack.engine.stan.StanEngine;
import java.util.Optional;

/** Finds the engine that a user asked for. The public {@code Engine} has the same constants. */
public enum EngineChoice {
  AUTO,
  CMDSTAN,
  JVM;

  Sampler open(Progress progress) {
    return switch (this) {
      case AUTO -> installed(progress);
      case CMDSTAN -> new StanEngine(CmdStan.require());
      case JVM -> new JvmEngine();
    };
  }

  private static Sampler installed(Progress progress) {
    Optional<CmdStan> found = CmdStan.find();
    progress.note(
        found.isPresent()
            ? "Sampling with CmdStan "
                + found.get().version()
                + ". --engine jvm takes the embedded sampler, which is faster and compiles nothing."
            : "Sampling with the embedded sampler, as no CmdStan was found. To use CmdStan, run"
                + " 'hierstack cmdstan install' and add --engine cmdstan.");
    return found.<Sampler>map(StanEngine::new).orElseGet(JvmEngine::new);
  }
}
