package io.hierstack.posterior;

import io.hierstack.internal.Vectors;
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
    if (prior instanceof Prior.Fixed) {
      double[][] sds = new double[context.logits()][context.draws().size()];
      Arrays.stream(sds).forEach(logit -> Arrays.fill(logit, context.term().scale()));
      return sds;
    }
    double[][] sds = context.sigma();
    int draws = context.draws().size();
    UniformRandomProvider random = context.random(1);
    if (prior instanceof Prior.Decomposed decomposed) {
      double[] lambda = PriorDraws.inverseGamma(random, decomposed.a(), decomposed.b(), draws);
      Arrays.stream(sds).forEach(logit -> Vectors.multiply(logit, lambda, logit, draws));
    } else if (prior instanceof Prior.Horseshoe) {
      double[][] slab = context.perLogit("slab");
      for (int k = 0; k < sds.length; k++) {
        double[] lambda = PriorDraws.halfCauchy(random, 1, draws);
        for (int s = 0; s < draws; s++) {
          sds[k][s] = 1 / Math.sqrt(Math.pow(sds[k][s] * lambda[s], -2) + 1 / slab[k][s]);
        }
      }
    }
    return sds;
  }
}
