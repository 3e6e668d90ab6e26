package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.model.Prior;

/** The regularised horseshoe: 1 / sd² = 1 / (sigma lambda)² + 1 / slab. */
final class HorseshoeSd implements PriorSd {
  private final Parameter sigma;
  private final Parameter lambda;
  private final Parameter slab;

  HorseshoeSd(Component term, Prior.Horseshoe prior, Parameters parameters) {
    double shape = prior.slabDf() / 2;
    double rate = shape * prior.slabScale() * prior.slabScale();
    sigma = parameters.perLogit(term.sigma(), new Hyperprior.HalfCauchy(term.scale()));
    lambda = parameters.perCoefficient(term, "lambda", new Hyperprior.HalfCauchy(1));
    slab = parameters.perLogit(term.name("slab"), new Hyperprior.InverseGamma(shape, rate));
  }

  @Override
  public void forward(int logit, double[] sds) {
    for (int m = 0; m < sds.length; m++) {
      sds[m] = unregularised(logit, m) * Math.sqrt(spikeShare(logit, m));
    }
  }

  @Override
  public void backward(int logit, double[] logSdGradient) {
    for (int m = 0; m < logSdGradient.length; m++) {
      double throughSpike = logSdGradient[m] * spikeShare(logit, m);
      sigma.addLogGradient(logit, throughSpike);
      lambda.gradient[logit][m] += throughSpike / lambda.values[logit][m];
      slab.addLogGradient(logit, (logSdGradient[m] - throughSpike) / 2);
    }
  }

  private double unregularised(int logit, int m) {
    return sigma.at(logit) * lambda.values[logit][m];
  }

  /** The share of a coefficient's prior precision that does not come from the slab. */
  private double spikeShare(int logit, int m) {
    double sd = unregularised(logit, m);
    return slab.at(logit) / (slab.at(logit) + sd * sd);
  }
}
