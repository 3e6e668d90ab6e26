package io.hierstack.experiments.gp;

import java.util.List;

/** The ways to weight two modes. The study also scores full MCMC, which needs no modes. */
enum GpMethod {
  GP_STACKING("gp(x) stacking"),
  COMPLETE_POOLING("complete pooling"),
  MODE_HEIGHTS("mode heights"),
  IMPORTANCE("importance weights"),
  /** Not in the paper: it shows how much of a gain is only shrinkage towards one half. */
  EQUAL("equal weights");

  /** What the paper sets against gp(x) stacking. */
  static final List<GpMethod> RIVALS = List.of(COMPLETE_POOLING, MODE_HEIGHTS, IMPORTANCE);

  final String label;

  GpMethod(String label) {
    this.label = label;
  }

  int position() {
    return List.of(values()).indexOf(this);
  }
}
