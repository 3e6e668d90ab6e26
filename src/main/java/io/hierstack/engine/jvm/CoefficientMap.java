package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.internal.Stats;
import java.util.Arrays;

/** How one term's parameters give its coefficients in one logit, and the way back for gradients. */
interface CoefficientMap {
  void forward(int logit, double[] coefficients);

  /**
   * Adds to the parameters' gradients, after {@link #forward} at the same values. Returns any log
   * density that the parameters' own priors leave to this map.
   */
  double backward(int logit, double[] coefficients, double[] coefficientGradient);

  /** With no {@link Information}, the parameters are those of the Stan program. */
  static CoefficientMap of(Component term, Parameters parameters, double[][] information) {
    if (term.basis() instanceof ExactGpBasis basis) {
      return new ExactGpMap(term, basis, parameters);
    }
    Spread spread = Spread.of(term, parameters);
    boolean independent = term.correlationFactor().isEmpty();
    boolean informed = Arrays.stream(information).anyMatch(logit -> Stats.sum(logit) > 0);
    return independent && informed && !(spread instanceof Spread.Fixed)
        ? new PartlyCentredMap(term, spread, parameters, information)
        : new NonCentredMap(term, spread, parameters);
  }
}
