package io.hierstack.experiments;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.io.Resources;
import io.hierstack.nuts.LogDensity;
import io.hierstack.nuts.Nuts;
import java.util.Map;
import java.util.function.Supplier;

/** Samples a model that is written twice, as a Java density and as a Stan program. */
@FunctionalInterface
public interface CandidateSampler {
  CandidateSampler EMBEDDED =
      (density, stanData, settings) -> Nuts.sample(density, settings, Progress.NONE);

  Draws sample(
      Supplier<LogDensity> density, Map<String, Object> stanData, SamplerSettings settings);

  /** The sampler that the settings ask for; the program is a file in {@code stan/experiments}. */
  static CandidateSampler of(StudySettings settings, String program) {
    if (settings.useCmdStan()) {
      settings.progress().note("Sampling with CmdStan; --engine jvm takes the embedded sampler.");
      return cmdStan(program, settings.progress());
    }
    settings.progress().note("Sampling with the embedded sampler; --engine cmdstan takes CmdStan.");
    return EMBEDDED;
  }

  static CandidateSampler cmdStan(String program, Progress progress) {
    StanExecutable executable =
        CmdStan.require().compile(Resources.text("stan/experiments/" + program), progress);
    return (density, stanData, settings) -> executable.sample(stanData, settings, Progress.NONE);
  }
}
