package io.hierstack.fitting;

import io.hierstack.loo.Loo;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;

/** Chooses the rivals that a fit must beat, and gives the verdict. */
final class WeightsVerdict {
  private static final String SUBJECT = "this fit";
  private static final String CONSTANT = "the best constant weights";

  private WeightsVerdict() {}

  static Verdict verdict(Fit fit) {
    Verdict verdict = compare(fit);
    if (fit.recipe().priorOnly) {
      return verdict.withheld(
          Reason.PRIOR_ONLY, "this fit sampled the prior alone. Fit again without --prior-only.");
    }
    return fit.diagnostics()
        .map(sampler -> verdict.givenRhat(sampler.maxRhat()))
        .orElse(verdict)
        .givenWarnings(fit.origin().warnings());
  }

  private static Verdict compare(Fit fit) {
    Training training = fit.training();
    if (fit.recipe().method == Estimator.COMPLETE_POOLING) {
      Map.Entry<String, Loo> best =
          Collections.max(
              training.modelLoo().entrySet(),
              Comparator.comparingDouble(model -> model.getValue().elpd()));
      return Verdict.of(SUBJECT, gain(training, "the best single model", best.getValue()));
    }
    Gain overConstant = gain(training, CONSTANT, training.constantLoo());
    if (fit.recipe().method != Estimator.HIERARCHICAL) {
      return Verdict.of(SUBJECT, overConstant);
    }
    if (!fit.recipe().varies() || fit.recipe().priorOnly) {
      return Verdict.of(SUBJECT + ", whose weights are shrunk but do not vary,", overConstant);
    }
    Loo noTerms = fit.withoutTerms().training().loo();
    return Verdict.ofVaryingWeights(
        SUBJECT, overConstant, gain(training, "the same model with no terms", noTerms));
  }

  private static Gain gain(Training training, String name, Loo rival) {
    Loo loo = training.loo();
    return Gain.inElpd(
        name, loo.pointwise(), rival.pointwise(), loo.units(), training.unreliableRows());
  }
}
