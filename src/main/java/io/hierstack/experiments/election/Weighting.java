package io.hierstack.experiments.election;

import java.util.List;
import java.util.Locale;

/** The ways of weighting the candidate models that the backtest compares. */
enum Weighting {
  HIERARCHICAL("hierarchical"),
  COMPLETE_POOLING("complete pooling"),
  NO_POOLING("no pooling"),
  SELECTION("selection"),
  HIERARCHICAL_OMEGA("hierarchical with Omega");

  private final String label;

  Weighting(String label) {
    this.label = label;
  }

  /** The name in prose. */
  String label() {
    return label;
  }

  /** Decides the colour in plots. */
  int index() {
    return List.of(values()).indexOf(this);
  }

  /** The name in tables and checkpoints. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
