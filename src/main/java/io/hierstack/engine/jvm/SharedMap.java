package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.SharedBasis;
import io.hierstack.internal.math.Vectors;

/** Coefficients that are parameters themselves, and the same in every logit. */
final class SharedMap implements CoefficientMap {
  private final Parameter slopes;

  SharedMap(Component term, SharedBasis basis, Parameters parameters) {
    Transform range = basis.isNonNegative() ? Transform.SOFTPLUS : Transform.IDENTITY;
    slopes =
        parameters.vector(
            term.name("coef"), basis.size(), new Hyperprior.Normal(term.scale(), range));
  }

  @Override
  public void forward(int logit, double[] coefficients) {
    Vectors.copy(slopes.values[0], coefficients);
  }

  @Override
  public double backward(int logit, double[] coefficients, double[] coefficientGradient) {
    Vectors.addScaled(slopes.gradient[0], 1, coefficientGradient);
    return 0;
  }
}
