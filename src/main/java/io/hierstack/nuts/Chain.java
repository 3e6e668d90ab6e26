package io.hierstack.nuts;

import io.hierstack.common.HierstackException;
import io.hierstack.draws.SamplerSettings;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** One Markov chain: a starting point, warm-up, then draws. */
final class Chain {
  static final List<String> SAMPLER_COLUMNS =
      List.of(
          "lp__",
          "accept_stat__",
          "stepsize__",
          "treedepth__",
          "n_leapfrog__",
          "divergent__",
          "energy__");

  private static final int STARTING_ATTEMPTS = 100;

  private final LogDensity density;
  private final SamplerSettings settings;
  private final UniformRandomProvider random;
  private final Hamiltonian hamiltonian;
  private final Trajectory trajectory;
  private final Phase current;

  Chain(LogDensity density, SamplerSettings settings, UniformRandomProvider random) {
    this.density = density;
    this.settings = settings;
    this.random = random;
    this.hamiltonian = new Hamiltonian(density, random);
    this.trajectory = new Trajectory(hamiltonian, settings.maxDepth(), random);
    this.current = new Phase(density.dimension());
  }

  /** Returns the draws as [column][draw]. */
  double[][] run(Runnable afterIteration) {
    start();
    double stepSize = warmUp(afterIteration);
    double[][] columns =
        new double[SAMPLER_COLUMNS.size() + density.names().size()][settings.draws()];
    for (int draw = 0; draw < settings.draws(); draw++) {
      record(trajectory.advance(current, stepSize), stepSize, columns, draw);
      afterIteration.run();
    }
    return columns;
  }

  /** Tries points in (-2, 2) as Stan does, but narrows the range after each failure. */
  private void start() {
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

  private double warmUp(Runnable afterIteration) {
    WarmupWindows windows = new WarmupWindows(settings.warmup());
    MetricEstimator estimator = new MetricEstimator();
    StepSize stepSize = new StepSize(target(windows, 0), firstStepSize(1));
    for (int iteration = 0; iteration < settings.warmup(); iteration++) {
      Transition transition = trajectory.advance(current, stepSize.current());
      stepSize.learn(transition.acceptance());
      if (windows.collects(iteration)) {
        estimator.add(
            hamiltonian.position(current), hamiltonian.gradient(current), transition.steps());
      }
      if (windows.endsAt(iteration)) {
        hamiltonian.changeMetric(estimator.endWindow(), current);
        stepSize = new StepSize(target(windows, iteration + 1), firstStepSize(stepSize.averaged()));
      }
      afterIteration.run();
    }
    return stepSize.averaged();
  }

  /**
   * The metric is learned just as well from bolder, cheaper steps, rejected four times as often.
   */
  private double target(WarmupWindows windows, int iteration) {
    double delta = settings.adaptDelta();
    return windows.isPastLast(iteration) ? delta : Math.max(4 * delta - 3, Math.min(delta, 0.6));
  }

  /** Doubles or halves a guess until the acceptance of one leapfrog step crosses 0.8. */
  private double firstStepSize(double guess) {
    Phase trial = new Phase(density.dimension());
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
    hamiltonian.leapfrog(trial, step);
    return before - trial.energy() > Math.log(0.8);
  }

  private void record(Transition transition, double stepSize, double[][] columns, int draw) {
    double[] statistics = {
      current.logDensity,
      transition.acceptance(),
      stepSize,
      transition.depth(),
      transition.steps(),
      transition.divergent() ? 1 : 0,
      current.energy()
    };
    int column = 0;
    for (double value : statistics) {
      columns[column++][draw] = value;
    }
    for (double value : density.constrain(hamiltonian.position(current))) {
      columns[column++][draw] = value;
    }
  }
}
