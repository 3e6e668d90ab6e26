package io.hierstack.hmc;

import io.hierstack.common.HierstackException;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** One Markov chain: a starting point, warm-up, then draws. */
final class Chain {
  private static final List<String> SAMPLER_COLUMNS =
      List.of(
          "lp__",
          "accept_stat__",
          "stepsize__",
          "treedepth__",
          "n_leapfrog__",
          "divergent__",
          "energy__");

  private static final int STARTING_ATTEMPTS = 100;

  private final Target exact;
  private final int maxDepth;
  private final UniformRandomProvider random;
  private final Runnable afterIteration;
  private final Hamiltonian hamiltonian;
  private final Trajectory trajectory;
  private final Phase current;
  private final Phase previous;

  /** Whether trajectories follow a surrogate, and need an acceptance step. */
  private boolean proposing;

  /** By how much the exact log density here exceeds the one that trajectories follow. */
  private double excess;

  private int rejected;

  /** How many trajectories this window, or the draws, have taken. */
  private int moves;

  Chain(Target exact, int maxDepth, UniformRandomProvider random, Runnable afterIteration) {
    this.exact = exact;
    this.maxDepth = maxDepth;
    this.random = random;
    this.afterIteration = afterIteration;
    this.hamiltonian = new Hamiltonian(exact, random);
    this.trajectory = new Trajectory(hamiltonian, maxDepth, random);
    this.current = new Phase(exact.dimension());
    this.previous = new Phase(exact.dimension());
  }

  List<String> columnNames() {
    return Stream.concat(SAMPLER_COLUMNS.stream(), exact.names().stream()).toList();
  }

  /** Samples another density from here on, until {@link #beExact}. */
  void follow(Target density) {
    hamiltonian.changeDensity(density, current);
    proposing = false;
    excess = 0;
  }

  /** Samples the exact density, along trajectories that follow a surrogate. */
  void propose(Target surrogate) {
    follow(surrogate);
    proposing = true;
    excess = excessHere();
  }

  void beExact() {
    follow(exact);
  }

  void changeMetric(MassMatrix metric) {
    hamiltonian.changeMetric(metric, current);
  }

  /** Tries points in (-2, 2) as Stan does, but narrows the range after each failure. */
  void start() {
    for (int attempt = 0; attempt < STARTING_ATTEMPTS; attempt++) {
      double radius = 2 * Math.pow(0.9, attempt);
      Arrays.setAll(current.position, i -> random.nextDouble(-radius, radius));
      hamiltonian.evaluate(current);
      if (Double.isFinite(current.logDensity)
          && Arrays.stream(current.gradient).allMatch(Double::isFinite)) {
        return;
      }
    }
    throw new HierstackException(
        "The sampler found no starting point with a finite log density and gradient in "
            + STARTING_ATTEMPTS
            + " attempts. Check the model's scales.");
  }

  /** Runs a window of warm-up, seeking the step size with this acceptance from a guess at it. */
  Window adapt(int iterations, double acceptance, double guess, int depth, int cycle) {
    StepSize stepSize = new StepSize(acceptance, firstStepSize(guess));
    double[][] positions = new double[iterations][];
    double[][] gradients = new double[iterations][];
    IntSummaryStatistics nuts = new IntSummaryStatistics();
    rejected = 0;
    moves = 0;
    for (int i = 0; i < iterations; i++) {
      Transition transition = move(stepSize.current(), depth, cycle, nuts.getAverage());
      stepSize.learn(transition.acceptance());
      if (i % cycle == 0) {
        nuts.accept(transition.steps());
      }
      positions[i] = hamiltonian.position(current);
      gradients[i] = hamiltonian.gradient(current);
      afterIteration.run();
    }
    double kept = 1 - (double) rejected / iterations;
    return new Window(positions, gradients, stepSize.averaged(), nuts.getAverage(), kept);
  }

  /** Returns the draws as [column][draw]. */
  double[][] draw(int draws, Warmup.Tuning tuning, Runnable afterDraw) {
    double[][] columns = new double[columnNames().size()][draws];
    Supplier<Transition> next =
        () -> move(tuning.stepSize(), maxDepth, tuning.cycle(), tuning.steps());
    moves = 0;
    for (int draw = 0; draw < draws; draw++) {
      Transition transition = next.get();
      for (int more = 1; more < tuning.moves(); more++) {
        transition = transition.then(next.get());
      }
      record(transition, tuning.stepSize(), columns, draw);
      afterDraw.run();
    }
    return columns;
  }

  /** A cycle starts with NUTS. Its other moves have a fixed length, near NUTS's mean. */
  private Transition move(double stepSize, int depth, int cycle, double gradients) {
    if (moves++ % cycle == 0) {
      return corrected(() -> trajectory.advance(current, stepSize, depth));
    }
    // The length is random, because a fixed one could return to its start in some direction.
    int length = (int) Math.ceil(gradients / Hamiltonian.STAGES * random.nextDouble(0.6, 1.8));
    return corrected(() -> trajectory.leap(current, stepSize, length));
  }

  /**
   * A move is reversible for the density that it follows, so as a proposal it needs only the change
   * in the excess for a Metropolis test: the surrogate transition of Liu (2001).
   */
  private Transition corrected(Supplier<Transition> move) {
    if (!proposing) {
      return move.get();
    }
    previous.copyFrom(current);
    Transition transition = move.get();
    double proposed = excessHere();
    if (Math.log(random.nextDouble()) < proposed - excess) {
      excess = proposed;
    } else {
      current.copyFrom(previous);
      rejected++;
    }
    return transition;
  }

  private double excessHere() {
    return exact.logDensity(hamiltonian.position(current)) - current.logDensity;
  }

  /** Doubles or halves a guess until the acceptance of one step crosses 0.8. */
  private double firstStepSize(double guess) {
    Phase trial = new Phase(exact.dimension());
    double step = guess;
    boolean growing = accepts(trial, step);
    while (step > 1e-300 && step < 1e7 && accepts(trial, step) == growing) {
      step *= growing ? 2 : 0.5;
    }
    return growing ? step / 2 : step;
  }

  private boolean accepts(Phase trial, double step) {
    trial.copyFrom(current);
    hamiltonian.refreshMomentum(trial);
    double before = trial.energy();
    hamiltonian.step(trial, step);
    return before - trial.energy() > Math.log(0.8);
  }

  private void record(Transition transition, double stepSize, double[][] columns, int draw) {
    double[] statistics = {
      current.logDensity + excess,
      transition.acceptance(),
      stepSize,
      transition.depth(),
      transition.steps(),
      transition.divergent() ? 1 : 0,
      current.energy() - excess
    };
    int column = 0;
    for (double value : statistics) {
      columns[column++][draw] = value;
    }
    for (double value : exact.constrain(hamiltonian.position(current))) {
      columns[column++][draw] = value;
    }
  }
}
