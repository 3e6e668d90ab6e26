package io.hierstack.engine.stan;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.Sampler;
import java.util.Optional;

/** Samples a weight model by generating its Stan program, and running that with CmdStan. */
public record StanEngine(CmdStan cmdStan) implements Sampler {
  /** Under Stan's 0.05 the step size swings widely in warm-up, which wastes gradients. */
  private static final double DAMPED_GAMMA = 0.2;

  @Override
  public Draws sample(Problem problem, SamplerSettings settings, Progress progress) {
    StanProgram program = StanProgram.of(problem);
    StanExecutable executable = cmdStan.compile(program.text(), progress);
    // A user who raised adapt delta wants short steps, and keeps Stan's more cautious default.
    if (settings.adaptDelta() <= SamplerSettings.defaults().adaptDelta()) {
      executable = executable.withAdaptGamma(DAMPED_GAMMA);
    }
    return executable.sample(program.data(), settings, progress);
  }

  @Override
  public Optional<String> cmdStanVersion() {
    return Optional.of(cmdStan.version());
  }
}
