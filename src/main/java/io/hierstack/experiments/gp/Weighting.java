package io.hierstack.experiments.gp;

import java.util.List;

/** The ways to weight two modes. Full MCMC, which needs no modes, is the fifth contender. */
enum Weighting {
  GP_STACKING("gp(x) stacking"),
  COMPLETE_POOLING("complete pooling"),
  MODE_HEIGHTS("mode heights"),
  IMPORTANCE("importance weights");

  final String label;

  Weighting(String label) {
    this.label = label;
  }

  int position() {
    return List.of(values()).indexOf(this);
  }
}
