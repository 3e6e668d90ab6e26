package io.hierstack.hmc;

/** What happened in one iteration. A divergence is recorded here, never thrown. */
record Transition(double acceptance, int depth, int steps, boolean divergent) {
  /** This one, which stands for {@code count} transitions, and the next, as one. */
  Transition then(Transition next, int count) {
    return new Transition(
        (count * acceptance + next.acceptance) / (count + 1),
        Math.max(depth, next.depth),
        steps + next.steps,
        divergent || next.divergent);
  }
}
