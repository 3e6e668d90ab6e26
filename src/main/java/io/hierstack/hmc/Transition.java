package io.hierstack.hmc;

/** What happened in one iteration. A divergence is recorded here, never thrown. */
record Transition(double acceptance, int depth, int steps, boolean divergent) {
  /** This one and the next, as one. */
  Transition then(Transition next) {
    return new Transition(
        acceptance, Math.max(depth, next.depth), steps + next.steps, divergent || next.divergent);
  }
}
