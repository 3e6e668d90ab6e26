package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.ExactGpBasis;

/** How one term's parameters give its coefficients in one logit, and the way back for gradients. */
interface CoefficientMap {
  void forward(int logit, double[] coefficients);

  /** Adds to the parameters' gradients, after {@link #forward} at the same values. */
  void backward(int logit, double[] coefficients, double[] coefficientGradient);

  static CoefficientMap of(Component term, Parameters parameters) {
    return term.basis() instanceof ExactGpBasis basis
        ? new ExactGpMap(term, basis, parameters)
        : new NonCentredMap(term, Spread.of(term, parameters), parameters);
  }
}
