package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Prior;
import java.util.Arrays;

/** The prior sd of each of a term's coefficients. Each prior is one implementation. */
interface PriorSd {
  void forward(int logit, double[] sds);

  /** Adds to the parameters' gradients, given the derivatives with respect to each log sd. */
  void backward(int logit, double[] logSdGradient);

  static PriorSd of(Component term, Parameters parameters) {
    Prior prior = term.prior().orElseThrow();
    return switch (prior.kind()) {
      case HIERARCHICAL -> new Hierarchical(parameters.sigma(term));
      case FIXED -> new Fixed(term.scale());
      case DECOMPOSED -> new Decomposed(term, (Prior.Decomposed) prior, parameters);
      case HORSESHOE -> new HorseshoeSd(term, (Prior.Horseshoe) prior, parameters);
    };
  }

  record Fixed(double scale) implements PriorSd {
    @Override
    public void forward(int logit, double[] sds) {
      Arrays.fill(sds, scale);
    }

    @Override
    public void backward(int logit, double[] logSdGradient) {}
  }

  record Hierarchical(Parameter sigma) implements PriorSd {
    @Override
    public void forward(int logit, double[] sds) {
      Arrays.fill(sds, sigma.at(logit));
    }

    @Override
    public void backward(int logit, double[] logSdGradient) {
      sigma.addLogGradient(logit, Stats.sum(logSdGradient));
    }
  }

  record Decomposed(Parameter sigma, Parameter lambda) implements PriorSd {
    Decomposed(Component term, Prior.Decomposed prior, Parameters parameters) {
      this(
          parameters.sigma(term),
          parameters.vector(
              term.name("lambda"),
              term.basis().size(),
              new Hyperprior.InverseGamma(prior.a(), prior.b())));
    }

    @Override
    public void forward(int logit, double[] sds) {
      for (int m = 0; m < sds.length; m++) {
        sds[m] = sigma.at(logit) * lambda.at(m);
      }
    }

    @Override
    public void backward(int logit, double[] logSdGradient) {
      sigma.addLogGradient(logit, Stats.sum(logSdGradient));
      for (int m = 0; m < logSdGradient.length; m++) {
        lambda.addLogGradient(m, logSdGradient[m]);
      }
    }
  }
}
