package io.hierstack.fitting;

import io.hierstack.draws.Diagnostics;
import io.hierstack.draws.Draws;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.loo.Loo;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.Arrays;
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
   * The R-hat of the stack's log densities, on which a verdict rests. Twin models can trade their
   * weights freely, so their own parameters may mix badly and change nothing. It is that of their
   * total or, if larger, the rows' average, in which each counts by its variance.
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
    double[] total = new double[draws.size()];
    double weighted = 0;
    double variances = 0;
    for (int place = 0; place < rows.length; place++) {
      double[] logs = Arrays.stream(densities.at(place)).map(Math::log).toArray();
      Vectors.addScaled(total, 1, logs);
      double rhat = chains.rhat(logs);
      if (!Double.isNaN(rhat)) {
        weighted += Stats.variance(logs) * rhat;
        variances += Stats.variance(logs);
      }
    }
    return variances > 0 ? Math.max(weighted / variances, chains.rhat(total)) : 1;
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
