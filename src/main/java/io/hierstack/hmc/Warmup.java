package io.hierstack.hmc;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.threads.Parallel;
import java.util.List;
import java.util.Optional;

/**
 * Tunes all chains together. After a short run to reach the posterior, they learn one metric in
 * windows of doubling length, and stop doubling once they agree. A last run settles the step size.
 * The first windows are shorter than Stan's, because gradients tell the scales early and iterations
 * under a poor metric are the dearest.
 */
final class Warmup {
  /**
   * What warm-up found.
   *
   * @param moves how many trajectories a draw takes
   * @param cycle one trajectory in so many is NUTS, and the others have a fixed length
   * @param steps the mean number of gradients that NUTS takes
   */
  record Tuning(double stepSize, int moves, int cycle, double steps) {}

  private static final int FEWEST_ITERATIONS = 30;
  private static final int ROUGH_ITERATIONS = 400;
  private static final int APPROACH = 15;
  private static final int FIRST_WINDOW = 10;

  /** Until there is a metric, trajectories could take thousands of steps for little. */
  private static final int DEPTH_WITH_NO_METRIC = 5;

  /** A whitened normal turns back after a time of pi, which three shorter steps fail to reach. */
  private static final double SHORTEST_STEP_OF_THREE = 1.1;

  /** Longer trajectories come nearly full circle, which gains little and can hide the turn. */
  private static final double LONGEST_STEP_OF_THREE = 1.35;

  private static final double LONGEST_STEP_OF_SEVEN = 0.68;

  /** Shorter windows cannot show that the chains agree. */
  private static final int LONG_WINDOW = 80;

  private static final double ENOUGH_EFFECTIVE_DRAWS = 30;

  /** All chains together need this many iterations to settle the step size. */
  private static final int STEP_SIZE_ITERATIONS = 200;

  private static final int FEWEST_STEP_SIZE_ITERATIONS = 50;
  private static final double LEAST_KEPT_BY_A_SURROGATE = 0.75;

  /** Beyond this autocorrelation time, the default draws would not pass their diagnostics. */
  private static final double LONGEST_MEMORY = 6;

  private static final int MOST_MOVES = 3;

  /** In more dimensions long trajectories all turn at much the same time, so NUTS is seldom run. */
  private static final int MANY_DIMENSIONS = 100;

  private static final int LONG_CYCLE = 8;

  private final Posterior posterior;
  private final List<Chain> chains;
  private final SamplerSettings settings;
  private final MetricEstimator estimator = new MetricEstimator();
  private List<Window> windows = List.of();
  private double stepSize = 1;
  private int used;
  private int cycle = 1;
  private boolean hasMetric;

  Warmup(Posterior posterior, List<Chain> chains, SamplerSettings settings) {
    this.posterior = posterior;
    this.chains = chains;
    this.settings = settings;
  }

  Tuning run() {
    int all = settings.warmup();
    if (all < FEWEST_ITERATIONS) {
      chains.forEach(Chain::start);
      hasMetric = true;
      advance(all);
      return new Tuning(stepSize, 1, 1, 0);
    }
    int shared = Math.max(FEWEST_STEP_SIZE_ITERATIONS, STEP_SIZE_ITERATIONS / chains.size());
    int last = Math.min(shared, Math.max(APPROACH, all / 8));
    int approach = Math.min(APPROACH, all / 7);
    Optional<Posterior> rough = posterior.rough();
    rough.ifPresent(cheap -> chains.forEach(chain -> chain.follow(cheap.target())));
    chains.forEach(Chain::start);
    if (rough.isPresent()) {
      advance(APPROACH);
      learnMetric(ROUGH_ITERATIONS);
      used = 0;
      // The rough draws often place a surrogate well enough to go on warming up with it.
      trySurrogate(last / 2);
      used = 0;
    }
    advance(approach);
    // A surrogate that fails its trial costs a second last run.
    int moves = learnMetric(all - (rough.isPresent() ? Math.min(2 * last, all / 2) : last));
    if (!trySurrogate(last)) {
      advance(Math.min(last, all - used));
    }
    return tuning(moves);
  }

  /** Runs windows until the chains agree, or up to an iteration. Returns the moves in a draw. */
  private int learnMetric(int stop) {
    double memory = 1;
    for (int length = hasMetric ? LONG_WINDOW : FIRST_WINDOW; used < stop; length *= 2) {
      int iterations = used + 3 * length <= stop ? length : stop - used;
      advance(iterations);
      MassMatrix metric = estimator.estimate(windows);
      chains.forEach(chain -> chain.changeMetric(metric));
      hasMetric = true;
      boolean longAndMany =
          metric.directions().length > 0 && metric.scales().length > MANY_DIMENSIONS;
      cycle = longAndMany ? LONG_CYCLE : 1;
      if (iterations >= LONG_WINDOW) {
        double effective = Window.leastEffectiveSize(windows);
        memory = iterations * chains.size() / effective;
        if (effective >= ENOUGH_EFFECTIVE_DRAWS
            && memory <= LONGEST_MEMORY
            && estimator.isSettled()) {
          break;
        }
      }
    }
    boolean measured = windows.get(0).positions().length >= 4 * LONG_WINDOW;
    return measured ? (int) Math.min(MOST_MOVES, 1 + memory / LONGEST_MEMORY) : 1;
  }

  /**
   * Settles the step size on a surrogate, and stays with it if enough of its proposals are kept.
   * Otherwise the chains become exact.
   */
  private boolean trySurrogate(int iterations) {
    Optional<Posterior> surrogate = posterior.surrogate(Window.allPositions(windows));
    if (surrogate.isPresent()) {
      chains.forEach(chain -> chain.propose(surrogate.get().target()));
      advance(Math.min(iterations, (settings.warmup() - used) / 2));
    }
    boolean serves =
        surrogate.isPresent() && Window.mean(windows, Window::kept) >= LEAST_KEPT_BY_A_SURROGATE;
    if (!serves) {
      chains.forEach(Chain::beExact);
    }
    return serves;
  }

  private Tuning tuning(int moves) {
    double longest =
        stepSize < SHORTEST_STEP_OF_THREE ? LONGEST_STEP_OF_SEVEN : LONGEST_STEP_OF_THREE;
    return new Tuning(
        Math.min(stepSize, longest),
        moves,
        Math.max(cycle, moves),
        Window.mean(windows, Window::steps));
  }

  private void advance(int iterations) {
    int depth =
        hasMetric ? settings.maxDepth() : Math.min(settings.maxDepth(), DEPTH_WITH_NO_METRIC);
    windows =
        Parallel.map(
            chains.size(),
            c -> chains.get(c).adapt(iterations, settings.adaptDelta(), stepSize, depth, cycle));
    stepSize = Math.exp(Window.mean(windows, window -> Math.log(window.stepSize())));
    used += iterations;
  }
}
