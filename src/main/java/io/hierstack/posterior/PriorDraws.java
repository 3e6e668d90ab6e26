package io.hierstack.posterior;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Independent draws from the priors on scales. */
public final class PriorDraws {
  private PriorDraws() {}

  public static double[] halfNormal(UniformRandomProvider random, double scale, int count) {
    return ZigguratSampler.NormalizedGaussian.of(random)
        .samples(count)
        .map(z -> scale * Math.abs(z))
        .toArray();
  }

  public static double[] halfCauchy(UniformRandomProvider random, double scale, int count) {
    return random.doubles(count).map(u -> scale * Math.tan(Math.PI / 2 * u)).toArray();
  }

  public static double[] inverseGamma(
      UniformRandomProvider random, double shape, double rate, int count) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1)
        .samples(count)
        .map(gamma -> rate / Math.max(gamma, 1e-100))
        .toArray();
  }
}
