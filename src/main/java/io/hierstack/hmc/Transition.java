package io.hierstack.hmc;

/** What happened in one iteration. A divergence is recorded here, never thrown. */
record Transition(double acceptance, int depth, int steps, boolean divergent) {
  /** This one and a leap that follows it, as one. */
  Transition then(Transition leap) {
    return new Transition(acceptance, depth, steps + leap.steps, divergent || leap.divergent);
  }
}
