package io.hierstack.engine.jvm;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.Sampler;
import io.hierstack.nuts.Nuts;
import java.util.function.Supplier;

/** Samples a weight model with the embedded sampler. */
public final class JvmEngine implements Sampler {
  @Override
  public Draws sample(Problem problem, SamplerSettings settings, Progress progress) {
    Supplier<LogScore> scores = LogScore.of(problem);
    double[][][] information = Information.of(problem);
    return Nuts.sample(
        () ->
            new UnconstrainedDensity(
                new StackingPosterior(problem.model(), scores.get(), information)),
        settings,
        progress);
  }
}
