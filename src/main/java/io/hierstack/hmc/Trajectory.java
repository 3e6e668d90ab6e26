package io.hierstack.hmc;

import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** One NUTS iteration: doubles a trajectory until it turns back, and picks a point of it. */
final class Trajectory {
  private static final double DIVERGENT_ENERGY_ERROR = 1000;

  private enum Growth {
    CONTINUED,
    TURNED,
    DIVERGED
  }

  private final Hamiltonian hamiltonian;
  private final UniformRandomProvider random;
  private final Phase forwardEnd;
  private final Phase backwardEnd;
  private final Subtree whole;
  private final Subtree extension;
  private final Subtree[] secondHalves;

  private double startEnergy;
  private double acceptanceSum;
  private int steps;

  Trajectory(Hamiltonian hamiltonian, int maxDepth, UniformRandomProvider random) {
    this.hamiltonian = hamiltonian;
    this.random = random;
    int dimension = hamiltonian.dimension();
    forwardEnd = new Phase(dimension);
    backwardEnd = new Phase(dimension);
    whole = new Subtree(dimension);
    extension = new Subtree(dimension);
    secondHalves = new Subtree[maxDepth];
    Arrays.setAll(secondHalves, depth -> new Subtree(dimension));
  }

  /** Moves {@code current} to the chain's next state. */
  Transition advance(Phase current, double stepSize, int maxDepth) {
    begin(current);
    Growth growth = Growth.CONTINUED;
    boolean facingForward = true;
    int depth = 0;
    while (growth == Growth.CONTINUED && depth < maxDepth) {
      Parallel.checkInterrupt();
      boolean forward = random.nextBoolean();
      if (forward != facingForward) {
        whole.reverse();
        facingForward = forward;
      }
      Phase end = forward ? forwardEnd : backwardEnd;
      growth = build(extension, depth, end, forward ? stepSize : -stepSize);
      if (growth == Growth.CONTINUED) {
        depth++;
        // Favouring the new half carries the chain further from where it began.
        growth = join(whole, extension, whole.logWeight);
      }
    }
    current.copyFrom(whole.proposal);
    return transition(depth, growth == Growth.DIVERGED);
  }

  /**
   * Plain Hamiltonian Monte Carlo: moves to the end of so many steps, if a Metropolis test agrees.
   * NUTS keeps only about half of the distance that it pays for.
   */
  Transition leap(Phase current, double stepSize, int length) {
    Parallel.checkInterrupt();
    begin(current);
    double energyError = 0;
    while (steps < length && energyError <= DIVERGENT_ENERGY_ERROR) {
      energyError = step(forwardEnd, stepSize);
    }
    if (random.nextDouble() < Math.exp(-energyError)) {
      current.copyFrom(forwardEnd);
    }
    return transition(0, energyError > DIVERGENT_ENERGY_ERROR);
  }

  /** Returns the error in energy since the trajectory began. */
  private double step(Phase end, double size) {
    hamiltonian.step(end, size);
    double energyError = end.energy() - startEnergy;
    steps++;
    acceptanceSum += Math.min(1, Math.exp(-energyError));
    return energyError;
  }

  private Transition transition(int depth, boolean divergent) {
    return new Transition(acceptanceSum / steps, depth, Hamiltonian.STAGES * steps, divergent);
  }

  private void begin(Phase current) {
    hamiltonian.refreshMomentum(current);
    forwardEnd.copyFrom(current);
    backwardEnd.copyFrom(current);
    whole.setToLeaf(current, 0);
    startEnergy = current.energy();
    acceptanceSum = 0;
    steps = 0;
  }

  /** Takes 2^depth steps from {@code end}, and describes them in {@code tree}. */
  private Growth build(Subtree tree, int depth, Phase end, double step) {
    if (depth == 0) {
      return leaf(tree, end, step);
    }
    Subtree second = secondHalves[depth];
    Growth growth = build(tree, depth - 1, end, step);
    if (growth == Growth.CONTINUED) {
      growth = build(second, depth - 1, end, step);
    }
    return growth == Growth.CONTINUED ? join(tree, second, tree.logWeightWith(second)) : growth;
  }

  private Growth leaf(Subtree tree, Phase end, double step) {
    double energyError = step(end, step);
    tree.setToLeaf(end, -energyError);
    return energyError > DIVERGENT_ENERGY_ERROR ? Growth.DIVERGED : Growth.CONTINUED;
  }

  /** Appends {@code next}, taking its proposal with the odds of its weight to a rival weight. */
  private Growth join(Subtree tree, Subtree next, double rivalLogWeight) {
    if (random.nextDouble() < Math.exp(next.logWeight - rivalLogWeight)) {
      tree.proposal.copyFrom(next.proposal);
    }
    return tree.appendTurns(next) ? Growth.TURNED : Growth.CONTINUED;
  }
}
