package io.hierstack.nuts;

/** What happened in one iteration. A divergence is recorded here, never thrown. */
record Transition(double acceptance, int depth, int steps, boolean divergent) {}
