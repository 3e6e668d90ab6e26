package io.hierstack.engine.jvm;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.Sampler;
import io.hierstack.hmc.Chains;
import io.hierstack.hmc.Posterior;
import java.util.function.Function;
import java.util.function.Supplier;

/** Samples a weight model with the embedded sampler. */
public final class JvmEngine implements Sampler {
  @Override
  public Draws sample(Problem problem, SamplerSettings settings, Progress progress) {
    return Chains.sample(posterior(problem, settings.seed()), settings, progress);
  }

  static Posterior posterior(Problem problem, long seed) {
    Supplier<LogScore> scores = LogScore.of(problem);
    double[][][] information = Information.of(problem);
    Function<LogScore, UnconstrainedDensity> withPrior =
        score ->
            new UnconstrainedDensity(new StackingPosterior(problem.model(), score, information));
    return Subsample.of(problem, seed)
        .<Posterior>map(rows -> new SubsampledPosterior(scores, rows, withPrior))
        .orElse(() -> withPrior.apply(scores.get()));
  }
}
