package io.hierstack.nuts;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.hmc.Chains;
import io.hierstack.hmc.Target;
import java.util.List;
import java.util.function.Supplier;

/**
 * Multinomial NUTS (Betancourt 2017) with windowed adaptation, which the chains share and end early
 * once they agree. A step takes two gradients, and n_leapfrog__ counts gradients. If warm-up shows
 * slow mixing, or over 100 dimensions and long trajectories, most trajectories have a fixed length.
 *
 * <p>Chains run in parallel, each on its own random stream, so one seed gives the same draws
 * whatever the number of threads.
 */
public final class Nuts {
  private Nuts() {}

  /**
   * Samples a density.
   *
   * @param density gives a fresh instance for each chain
   * @return Stan's seven sampler columns, then the density's own
   */
  public static Draws sample(
      Supplier<? extends LogDensity> density, SamplerSettings settings, Progress progress) {
    return Chains.sample(() -> new Adapted(density.get()), settings, progress);
  }

  private record Adapted(LogDensity density) implements Target {
    @Override
    public int dimension() {
      return density.dimension();
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
      return density.evaluate(position, gradient);
    }

    @Override
    public List<String> names() {
      return density.names();
    }

    @Override
    public double[] constrain(double[] position) {
      return density.constrain(position);
    }
  }
}
