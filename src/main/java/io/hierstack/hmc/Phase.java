package io.hierstack.hmc;

import io.hierstack.internal.math.Vectors;

/** A reusable point in phase space, in the whitened coordinates of the current {@link Metric}. */
final class Phase {
  final double[] position;
  final double[] momentum;
  final double[] gradient;
  double logDensity;

  Phase(int dimension) {
    position = new double[dimension];
    momentum = new double[dimension];
    gradient = new double[dimension];
  }

  /** Infinite wherever the density failed, so that such a point counts as a divergence. */
  double energy() {
    double energy = 0.5 * Vectors.dot(momentum, momentum) - logDensity;
    return Double.isFinite(energy) ? energy : Double.POSITIVE_INFINITY;
  }

  void copyFrom(Phase other) {
    Vectors.copy(other.position, position);
    Vectors.copy(other.momentum, momentum);
    Vectors.copy(other.gradient, gradient);
    logDensity = other.logDensity;
  }
}
