package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.internal.math.Cholesky;
import io.hierstack.internal.math.Vectors;
import org.jspecify.annotations.Nullable;

/** Coefficients as standard normals, correlated if the term says so, times their prior sds. */
final class NonCentredMap implements CoefficientMap {
  private final PriorSd spread;
  private final Parameter z;
  private final double @Nullable [][] correlationFactor;
  private final double[][] sds;
  private final double[] scratch;

  NonCentredMap(Component term, PriorSd spread, Parameters parameters) {
    this.spread = spread;
    this.z = parameters.perCoefficient(term, "z", Hyperprior.Normal.STANDARD);
    this.correlationFactor = term.correlationFactor().orElse(null);
    this.sds = new double[parameters.logits()][term.basis().size()];
    this.scratch = new double[term.basis().size()];
  }

  @Override
  public void forward(int logit, double[] coefficients) {
    double[] unscaled = z.values[logit];
    if (correlationFactor != null) {
      Cholesky.times(correlationFactor, unscaled, scratch);
      unscaled = scratch;
    }
    spread.forward(logit, sds[logit]);
    Vectors.multiply(sds[logit], unscaled, coefficients, coefficients.length);
  }

  @Override
  public double backward(int logit, double[] coefficients, double[] coefficientGradient) {
    if (correlationFactor == null) {
      Vectors.addProduct(z.gradient[logit], sds[logit], coefficientGradient, scratch.length);
    } else {
      Vectors.multiply(sds[logit], coefficientGradient, scratch, scratch.length);
      Cholesky.addTransposeTimes(correlationFactor, scratch, z.gradient[logit]);
    }
    Vectors.multiply(coefficients, coefficientGradient, scratch, scratch.length);
    spread.backward(logit, scratch);
    return 0;
  }
}
