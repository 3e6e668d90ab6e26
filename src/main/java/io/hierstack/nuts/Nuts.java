package io.hierstack.nuts;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.Parallel;
import io.hierstack.internal.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Multinomial NUTS (Betancourt 2017) with windowed adaptation. Chains run in parallel, each on its
 * own random stream, so one seed gives the same draws whatever the number of threads.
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
    List<LogDensity> densities = new ArrayList<>();
    for (int chain = 0; chain < settings.chains(); chain++) {
      densities.add(density.get());
    }
    long total = (long) settings.chains() * (settings.warmup() + settings.draws());
    AtomicLong done = new AtomicLong();
    Runnable afterIteration = () -> progress.report("Sampling", done.incrementAndGet(), total);
    List<double[][]> chains =
        Parallel.map(
            settings.chains(),
            chain ->
                new Chain(densities.get(chain), settings, Seeds.stream(settings.seed(), chain))
                    .run(afterIteration));
    List<String> names = new ArrayList<>(Chain.SAMPLER_COLUMNS);
    names.addAll(densities.get(0).names());
    return Draws.of(names, chains.toArray(double[][][]::new));
  }
}
