package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.internal.Stats;
import io.hierstack.model.Prior;
import java.util.Arrays;

/** The prior sd of each of a term's coefficients. Each prior is one implementation. */
interface Spread {
  void forward(int logit, double[] sds);

  /** Adds to the parameters' gradients, given the derivatives with respect to each log sd. */
  void backward(int logit, double[] logSdGradient);

  static Spread of(Component term, Parameters parameters) {
    if (term.basis() instanceof HilbertBasis basis) {
      return new SpectralSpread(term, basis, parameters);
    }
    Prior prior = term.prior().orElseThrow();
    if (prior instanceof Prior.Horseshoe horseshoe) {
      return new HorseshoeSpread(term, horseshoe, parameters);
    }
    if (prior instanceof Prior.Decomposed decomposed) {
      return new Decomposed(
          parameters.sigma(term),
          parameters.vector(
              term.name("lambda"),
              term.basis().size(),
              new Hyperprior.InverseGamma(decomposed.a(), decomposed.b())));
    }
    return prior instanceof Prior.Fixed
        ? new Fixed(term.scale())
        : new Hierarchical(parameters.sigma(term));
  }

  record Fixed(double scale) implements Spread {
    @Override
    public void forward(int logit, double[] sds) {
      Arrays.fill(sds, scale);
    }

    @Override
    public void backward(int logit, double[] logSdGradient) {}
  }

  record Hierarchical(Parameter sigma) implements Spread {
    @Override
    public void forward(int logit, double[] sds) {
      Arrays.fill(sds, sigma.at(logit));
    }

    @Override
    public void backward(int logit, double[] logSdGradient) {
      sigma.addLogGradient(logit, Stats.sum(logSdGradient));
    }
  }

  record Decomposed(Parameter sigma, Parameter lambda) implements Spread {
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
