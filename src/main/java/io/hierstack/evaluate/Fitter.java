package io.hierstack.evaluate;

import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.SamplerSettings;
import java.util.List;
import java.util.Set;

/**
 * Fits one split. Only mean weights are scored, and those need few draws. So where there are many
 * splits and the user left the chains alone, they run briefly, and in full only if they mix badly.
 */
final class Fitter {
  private static final int BRIEF_CHAINS = 2;
  private static final int BRIEF_DRAWS = 300;
  static final double HIGHEST_RHAT = 1.05;
  private static final double LEAST_ESS = 80;

  /** These warn by the stricter limits that intervals need. */
  private static final Set<Warning.Kind> MIXING =
      Set.of(Warning.Kind.HIGH_RHAT, Warning.Kind.LOW_ESS);

  /** A fit, and what is wrong with its sampling. */
  record Fitted(StackingFit fit, List<Warning> samplerWarnings) {}

  private Fitter() {}

  static Fitted fit(Stacking stacking, boolean oneOfMany) {
    SamplerSettings asked = stacking.sampler();
    SamplerSettings usual = SamplerSettings.defaults();
    if (oneOfMany && asked.chains() == usual.chains() && asked.draws() == usual.draws()) {
      StackingFit brief =
          stacking.sampler(asked.withChains(BRIEF_CHAINS).withDraws(BRIEF_DRAWS)).fit();
      if (brief.diagnostics().map(Fitter::suffices).orElse(true)) {
        return new Fitted(
            brief, warnings(brief).stream().filter(w -> !MIXING.contains(w.kind())).toList());
      }
    }
    StackingFit full = stacking.fit();
    return new Fitted(full, warnings(full));
  }

  private static boolean suffices(Diagnostics chains) {
    return chains.maxRhat() <= HIGHEST_RHAT && chains.minEssBulk() >= LEAST_ESS;
  }

  private static List<Warning> warnings(StackingFit fit) {
    return fit.diagnostics().map(Diagnostics::typedWarnings).orElse(List.of());
  }
}
