package io.hierstack.hmc;

import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.threads.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Runs the chains. Each has its own random stream, and they meet only between the windows of
 * warm-up, so one seed gives the same draws whatever the number of threads.
 */
public final class Chains {
  private static final String STAGE = "Sampling";

  private Chains() {}

  /** Returns Stan's seven sampler columns, then the target's own. */
  public static Draws sample(Posterior posterior, SamplerSettings settings, Progress progress) {
    long total = (long) settings.chains() * (settings.warmup() + settings.draws());
    long warmup = (long) settings.chains() * settings.warmup();
    AtomicLong done = new AtomicLong();
    // Warm-up may stop early, or add cheap iterations of its own.
    Runnable warmed = () -> progress.report(STAGE, Math.min(done.incrementAndGet(), warmup), total);
    Runnable drawn = () -> progress.report(STAGE, done.incrementAndGet(), total);
    List<Chain> chains = new ArrayList<>();
    for (int c = 0; c < settings.chains(); c++) {
      chains.add(
          new Chain(
              posterior.target(), settings.maxDepth(), Seeds.stream(settings.seed(), c), warmed));
    }
    Warmup.Tuning tuning = new Warmup(posterior, chains, settings).run();
    done.set(warmup);
    List<double[][]> draws =
        Parallel.map(chains.size(), c -> chains.get(c).draw(settings.draws(), tuning, drawn));
    return Draws.of(chains.get(0).columnNames(), draws.toArray(double[][][]::new));
  }
}
