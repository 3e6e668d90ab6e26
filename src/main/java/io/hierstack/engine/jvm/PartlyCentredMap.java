package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.internal.math.Vectors;

/**
 * Coefficients sd z for standard normal z, where the sampler moves in u = z sqrt(1 + sd² I), for a
 * coefficient's {@link Information} I. That is the non-centred form while the prior is tighter than
 * the data, and tends to the centred one beyond, so the posterior of u keeps its width whatever the
 * sd. The draws still record z.
 */
final class PartlyCentredMap implements CoefficientMap {
  private final PriorSd spread;
  private final Parameter z;
  private final double[][] information;
  private final double[][] sds;

  /** Each z over its u. */
  private final double[][] shrinkage;

  private final double[] logSdGradient;

  PartlyCentredMap(Component term, PriorSd spread, Parameters parameters, double[][] information) {
    this.spread = spread;
    this.z = parameters.perCoefficient(term, "z", new Hyperprior.Flat());
    this.information = information;
    this.sds = new double[parameters.logits()][term.basis().size()];
    this.shrinkage = new double[parameters.logits()][term.basis().size()];
    this.logSdGradient = new double[term.basis().size()];
  }

  @Override
  public void forward(int logit, double[] coefficients) {
    double[] sd = sds[logit];
    spread.forward(logit, sd);
    for (int m = 0; m < sd.length; m++) {
      shrinkage[logit][m] = 1 / Math.sqrt(1 + sd[m] * sd[m] * information[logit][m]);
      z.values[logit][m] *= shrinkage[logit][m];
      coefficients[m] = sd[m] * z.values[logit][m];
    }
  }

  @Override
  public double backward(int logit, double[] coefficients, double[] coefficientGradient) {
    double logDensity = 0;
    for (int m = 0; m < coefficients.length; m++) {
      double value = z.values[logit][m];
      double c = shrinkage[logit][m];
      double slope = sds[logit][m] * coefficientGradient[m] - value;
      z.gradient[logit][m] += c * slope;
      logSdGradient[m] =
          coefficients[m] * coefficientGradient[m] + (c * c - 1) * (1 + value * slope);
      logDensity -= value * value / 2;
    }
    spread.backward(logit, logSdGradient);
    return logDensity + Vectors.sumOfLogs(shrinkage[logit], coefficients.length);
  }
}
