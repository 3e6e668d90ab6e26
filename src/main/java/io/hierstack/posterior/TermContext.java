package io.hierstack.posterior;

import io.hierstack.encoding.Component;
import io.hierstack.internal.math.Seeds;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One term's view of a fit's draws.
 *
 * @param serves whether the draws are few, and will be asked for one row at a time
 */
record TermContext(Component term, int logits, Thinned draws, long seed, boolean serves) {
  private static final long PREDICTION = -1;

  /** As [logit][coefficient][draw]. */
  double[][][] perCoefficient(String stem) {
    if (term.isShared()) {
      double[][][] repeated = new double[logits][][];
      Arrays.fill(repeated, draws.vector(term.name(stem), term.basis().size()));
      return repeated;
    }
    return draws.matrix(term.name(stem), term.basis().size(), logits);
  }

  /** As [logit][draw]. */
  double[][] perLogit(String stem) {
    return draws.vector(term.name(stem), logits);
  }

  double[][] sigma() {
    return draws.vector(term.sigma(), logits);
  }

  /** A stream of this term's own. */
  UniformRandomProvider random(int purpose) {
    return Seeds.stream(seed, PREDICTION, term.number(), purpose);
  }

  /**
   * Fresh standard normals, as [logit][draw]. All new inputs use the same ones: each then has the
   * right distribution, curves are smooth, and a row's weights never depend on other rows.
   */
  double[][] noise() {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random(0));
    double[][] noise = new double[logits][draws.size()];
    for (double[] logit : noise) {
      for (int s = 0; s < logit.length; s++) {
        logit[s] = normal.sample();
      }
    }
    return noise;
  }
}
