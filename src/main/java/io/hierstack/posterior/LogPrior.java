package io.hierstack.posterior;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.WeightModel;
import io.hierstack.model.Intercept;
import io.hierstack.model.Prior;
import java.util.function.DoubleUnaryOperator;

/**
 * The log density of each draw under the priors that the user chose, up to a constant. Those of
 * coefficients given a learned scale are the model's structure, and are left out.
 */
public final class LogPrior {
  private final Draws draws;
  private final double[] total;

  private LogPrior(Draws draws) {
    this.draws = draws;
    this.total = new double[draws.size()];
  }

  public static double[] of(WeightModel model, Draws draws) {
    LogPrior prior = new LogPrior(draws);
    Intercept intercept = model.formula().intercept();
    prior.normal(intercept.isMeanLearned() ? "mu_0" : "mu", intercept.mean(), intercept.scale());
    model.components().forEach(prior::term);
    return prior.total;
  }

  private LogPrior term(Component term) {
    return term.basis()
        .match(
            cells -> scaled(term),
            features -> scaled(term),
            exactGp -> process(term),
            hilbertGp -> process(term),
            shared -> normal(term.name("coef"), 0, term.scale()));
  }

  private LogPrior scaled(Component term) {
    Prior prior = term.prior().orElseThrow();
    return switch (prior.kind()) {
      case HIERARCHICAL -> sigma(term);
      case FIXED -> normal(term.name("z"), 0, 1);
      case DECOMPOSED -> decomposed(term, (Prior.Decomposed) prior);
      case HORSESHOE -> horseshoe(term, (Prior.Horseshoe) prior);
    };
  }

  private LogPrior sigma(Component term) {
    return term.ownsSigma() ? normal(term.sigma(), 0, term.scale()) : this;
  }

  private LogPrior decomposed(Component term, Prior.Decomposed prior) {
    return sigma(term).inverseGamma(term.name("lambda"), prior.a(), prior.b());
  }

  private LogPrior horseshoe(Component term, Prior.Horseshoe prior) {
    double shape = prior.slabDf() / 2;
    return add(term.sigma(), sigma -> -Math.log1p(Math.pow(sigma / term.scale(), 2)))
        .inverseGamma(term.name("slab"), shape, shape * prior.slabScale() * prior.slabScale());
  }

  private LogPrior process(Component term) {

    return normal(term.name("amplitude"), 0, term.scale())
        .inverseGamma(term.name("length_scale"), term.gp().lengthA(), term.gp().lengthB());
  }

  private LogPrior normal(String variable, double mean, double sd) {
    return add(variable, x -> -0.5 * (x - mean) * (x - mean) / (sd * sd));
  }

  private LogPrior inverseGamma(String variable, double shape, double rate) {
    return add(variable, x -> -(shape + 1) * Math.log(x) - rate / x);
  }

  private LogPrior add(String variable, DoubleUnaryOperator logDensity) {
    for (double[] element : draws.variable(variable)) {
      for (int s = 0; s < total.length; s++) {
        total[s] += logDensity.applyAsDouble(element[s]);
      }
    }
    return this;
  }
}
