package io.hierstack;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.jvm.JvmEngine;
import io.hierstack.engine.stan.StanProgram;
import io.hierstack.internal.Text;
import java.util.List;
import java.util.Optional;

/** Chooses an engine and samples the hierarchical model with it. */
final class Sampling {
  /** Under Stan's 0.05 the step size swings widely in warm-up, which wastes gradients. */
  private static final double DAMPED_GAMMA = 0.2;

  private Sampling() {}

  static Estimate run(Problem problem, Recipe recipe, Progress progress) {
    Optional<CmdStan> cmdStan = choose(recipe.engine, progress);
    for (Component term : problem.model().components()) {
      if (term.basis() instanceof HilbertBasis basis) {
        progress.note(
            Text.format(
                "%s uses the Hilbert-space approximation, with %d basis functions. Set basis=N to"
                    + " change their number, or basis=exact.",
                term.term(), basis.size()));
      }
    }
    if (cmdStan.isEmpty()) {
      return Estimate.of(JvmEngine.sample(problem, recipe.sampler, progress));
    }
    StanProgram program = StanProgram.of(problem);
    StanExecutable executable = cmdStan.get().compile(program.text(), progress);
    // A user who raised adapt delta wants short steps, and keeps Stan's more cautious default.
    if (recipe.sampler.adaptDelta() <= SamplerSettings.defaults().adaptDelta()) {
      executable = executable.withAdaptGamma(DAMPED_GAMMA);
    }
    Draws draws = executable.sample(program.data(), recipe.sampler, progress);
    return new Estimate(draws, cmdStan.map(CmdStan::version), List.of());
  }

  private static Optional<CmdStan> choose(Engine engine, Progress progress) {
    if (engine != Engine.AUTO) {
      return engine == Engine.CMDSTAN ? Optional.of(CmdStan.require()) : Optional.empty();
    }
    Optional<CmdStan> found = CmdStan.find();
    progress.note(
        found.isPresent()
            ? "Sampling with CmdStan "
                + found.get().version()
                + ". --engine jvm takes the embedded sampler, which is faster and compiles nothing."
            : "Sampling with the embedded sampler, as no CmdStan was found. To use CmdStan, run"
                + " 'hierstack cmdstan install' and add --engine cmdstan.");
    return found;
  }
}
