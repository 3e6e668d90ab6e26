package io.hierstack.posterior;

import io.hierstack.internal.math.Vectors;
import io.hierstack.model.Prior;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** The effect of a level that training did not see: a draw from its prior, given each draw. */
final class UnseenCell {
  private UnseenCell() {}

  /** As [logit][draw]. */
  static double[][] effects(TermContext context) {
    // A point estimate has no prior to draw from.
    if (!context.draws().all().has(context.term().name("z") + ".1.1")) {
      return new double[context.logits()][context.draws().size()];
    }
    double[][] effects = context.noise();
    double[][] sds = priorSds(context);
    for (int k = 0; k < effects.length; k++) {
      Vectors.multiply(effects[k], sds[k], effects[k], effects[k].length);
    }
    return effects;
  }

  private static double[][] priorSds(TermContext context) {
    Prior prior = context.term().prior().orElseThrow();
    return switch (prior.kind()) {
      case HIERARCHICAL -> context.sigma();
      case FIXED -> fixed(context);
      case DECOMPOSED -> decomposed(context, (Prior.Decomposed) prior);
      case HORSESHOE -> horseshoe(context);
    };
  }

  private static double[][] fixed(TermContext context) {
    double[][] sds = new double[context.logits()][context.draws().size()];
    Arrays.stream(sds).forEach(logit -> Arrays.fill(logit, context.term().scale()));
    return sds;
  }

  private static double[][] decomposed(TermContext context, Prior.Decomposed prior) {
    double[][] sds = context.sigma();
    double[] lambda =
        PriorDraws.inverseGamma(context.random(1), prior.a(), prior.b(), sds[0].length);
    Arrays.stream(sds).forEach(logit -> Vectors.multiply(logit, lambda, logit, logit.length));
    return sds;
  }

  private static double[][] horseshoe(TermContext context) {
    double[][] sds = context.sigma();
    double[][] slab = context.perLogit("slab");
    UniformRandomProvider random = context.random(1);
    for (int k = 0; k < sds.length; k++) {
      double[] lambda = PriorDraws.halfCauchy(random, 1, sds[k].length);
      for (int s = 0; s < lambda.length; s++) {
        sds[k][s] = 1 / Math.sqrt(Math.pow(sds[k][s] * lambda[s], -2) + 1 / slab[k][s]);
      }
    }
    return sds;
  }
}
