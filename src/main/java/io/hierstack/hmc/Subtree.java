package io.hierstack.hmc;

import io.hierstack.internal.math.Vectors;

/** What NUTS must remember of a run of steps: its ends, its sum and one point of it. */
final class Subtree {
  private double[] firstMomentum;
  private double[] lastMomentum;
  private final double[] momentumSum;
  final Phase proposal;
  double logWeight;

  Subtree(int dimension) {
    firstMomentum = new double[dimension];
    lastMomentum = new double[dimension];
    momentumSum = new double[dimension];
    proposal = new Phase(dimension);
  }

  void setToLeaf(Phase phase, double logWeight) {
    Vectors.copy(phase.momentum, firstMomentum);
    Vectors.copy(phase.momentum, lastMomentum);
    Vectors.copy(phase.momentum, momentumSum);
    proposal.copyFrom(phase);
    this.logWeight = logWeight;
  }

  /** Swaps the ends, so that the tree can grow from the other one. */
  void reverse() {
    double[] first = firstMomentum;
    firstMomentum = lastMomentum;
    lastMomentum = first;
  }

  /**
   * Joins the run that follows this one, and tells whether the whole makes a U-turn. Each half is
   * also checked with one point of the other, which catches turns that fall on the seam.
   */
  boolean appendTurns(Subtree next) {
    boolean turns =
        turns(firstMomentum, next.lastMomentum, momentumSum, next.momentumSum)
            || turns(firstMomentum, next.firstMomentum, momentumSum, next.firstMomentum)
            || turns(lastMomentum, next.lastMomentum, lastMomentum, next.momentumSum);
    Vectors.addScaled(momentumSum, 1, next.momentumSum);
    Vectors.copy(next.lastMomentum, lastMomentum);
    logWeight = logWeightWith(next);
    return turns;
  }

  double logWeightWith(Subtree other) {
    double gap = Math.abs(logWeight - other.logWeight);
    return Math.max(logWeight, other.logWeight) + Math.log(1 + Math.exp(-gap));
  }

  /** The generalised criterion, for a run whose momenta sum to {@code left + right}. */
  private static boolean turns(double[] first, double[] last, double[] left, double[] right) {
    return Vectors.dot(first, left) + Vectors.dot(first, right) <= 0
        || Vectors.dot(last, left) + Vectors.dot(last, right) <= 0;
  }
}
