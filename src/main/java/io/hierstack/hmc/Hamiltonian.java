package io.hierstack.hmc;

import io.hierstack.internal.math.Vectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The dynamics. They run in whitened coordinates, where momentum and velocity are the same. */
final class Hamiltonian {
  /** How many gradients a step takes. */
  static final int STAGES = 2;

  /** The share of a step in its first and in its last kick. */
  private static final double OUTER = 0.2118;

  private final ZigguratSampler.NormalizedGaussian normal;
  private final double[] position;
  private final double[] gradient;
  private Target density;
  private MassMatrix metric;

  Hamiltonian(Target density, UniformRandomProvider random) {
    this.density = density;
    this.normal = ZigguratSampler.NormalizedGaussian.of(random);
    this.position = new double[density.dimension()];
    this.gradient = new double[density.dimension()];
    this.metric = MassMatrix.unit(density.dimension());
  }

  int dimension() {
    return position.length;
  }

  void refreshMomentum(Phase phase) {
    for (int i = 0; i < phase.momentum.length; i++) {
      phase.momentum[i] = normal.sample();
    }
  }

  /**
   * The two-stage integrator of Blanes, Casas and Sanz-Serna (2014). It conserves energy better
   * than two steps, the more so in many dimensions, and halves the work on the tree.
   */
  void step(Phase phase, double step) {
    Vectors.addScaled(phase.momentum, OUTER * step, phase.gradient);
    Vectors.addScaled(phase.position, step / 2, phase.momentum);
    evaluate(phase);
    Vectors.addScaled(phase.momentum, (1 - 2 * OUTER) * step, phase.gradient);
    Vectors.addScaled(phase.position, step / 2, phase.momentum);
    evaluate(phase);
    Vectors.addScaled(phase.momentum, OUTER * step, phase.gradient);
  }

  void evaluate(Phase phase) {
    metric.toOriginal(phase.position, position);
    phase.logDensity = density.evaluate(position, gradient);
    metric.whitenGradient(gradient, phase.gradient);
  }

  /** The phase's position in the density's own coordinates. */
  double[] position(Phase phase) {
    metric.toOriginal(phase.position, position);
    return position.clone();
  }

  /** The phase's gradient in the density's own coordinates. */
  double[] gradient(Phase phase) {
    return metric.originalGradient(phase.gradient);
  }

  void changeDensity(Target next, Phase phase) {
    density = next;
    evaluate(phase);
  }

  /** Switches metric, and restates the phase so that it remains the same point. */
  void changeMetric(MassMatrix next, Phase phase) {
    Vectors.copy(next.whiten(position(phase)), phase.position);
    metric = next;
    evaluate(phase);
  }
}
