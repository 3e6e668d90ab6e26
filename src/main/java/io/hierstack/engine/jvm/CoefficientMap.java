package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.internal.math.Stats;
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
    return term.basis()
        .match(
            cells -> scaled(term, PriorSd.of(term, parameters), parameters, information),
            features -> scaled(term, PriorSd.of(term, parameters), parameters, information),
            exactGp -> new ExactGpMap(term, exactGp, parameters),
            hilbertGp ->
                scaled(term, new SpectralSd(term, hilbertGp, parameters), parameters, information),
            shared -> new SharedMap(term, shared, parameters));
  }

  private static CoefficientMap scaled(
      Component term, PriorSd spread, Parameters parameters, double[][] information) {
    boolean independent = term.correlationFactor().isEmpty();
    boolean informed = Arrays.stream(information).anyMatch(logit -> Stats.sum(logit) > 0);
    return independent && informed && !(spread instanceof PriorSd.Fixed)
        ? new PartlyCentredMap(term, spread, parameters, information)
        : new NonCentredMap(term, spread, parameters);
  }
}
