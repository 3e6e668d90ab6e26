package io.hierstack.fitting;

import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.loo.Loo;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;

/** Chooses the rivals that a fit must beat, and gives the verdict. */
final class WeightsVerdict {
  private static final String SUBJECT = "this fit";
  private static final String CONSTANT = "the best constant weights";
  private static final double MIXED = 1.05;
  private static final int MOST_ROWS = 500;

  private WeightsVerdict() {}

  static Verdict verdict(Fit fit) {
    return qualified(compare(fit), fit);
  }

  /** Any verdict on this fit, withheld or explained where the fit calls for it. */
  static Verdict qualified(Verdict verdict, Fit fit) {
    if (fit.recipe().priorOnly) {
      return verdict.withheld(
          Reason.PRIOR_ONLY, "this fit sampled the prior alone. Fit again without --prior-only.");
    }
    return fit.training()
        .explained(verdict.givenRhat(rhat(fit)).givenWarnings(fit.origin().warnings()));
  }

  /**
   * The largest R-hat of the stack's densities, on which a verdict rests. Twin models can trade
   * their weights freely, so their own parameters may mix badly and change nothing.
   */
  static double rhat(Fit fit) {
    double ofParameters = fit.diagnostics().map(Diagnostics::maxRhat).orElse(1.0);
    if (!(ofParameters > MIXED)) {
      return ofParameters;
    }
    Problem problem = fit.training().problem();
    int count = problem.inputs().count();
    int[] rows =
        IntStream.iterate(0, row -> row < count, row -> row + 1 + count / MOST_ROWS).toArray();
    StackDensities densities = new StackDensities(problem, fit.predictor(), rows);
    Draws draws = fit.predictor().draws();
    SplitChains chains = new SplitChains(draws.chains(), draws.drawsPerChain());
    double largest =
        IntStream.range(0, rows.length)
            .mapToDouble(place -> chains.rhat(densities.at(place)))
            .filter(rhat -> !Double.isNaN(rhat))
            .max()
            .orElse(ofParameters);
    return Math.min(ofParameters, largest);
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
