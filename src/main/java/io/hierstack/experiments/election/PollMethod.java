package io.hierstack.experiments.election;

import io.hierstack.report.page.Style;
import java.util.Locale;

/** The ways of weighting the candidate models that the backtest compares. */
enum PollMethod {
  HIERARCHICAL("hierarchical", 0),
  COMPLETE_POOLING("complete pooling", 1),
  NO_POOLING("no pooling", 2),
  SELECTION("selection", 3),
  HIERARCHICAL_OMEGA("hierarchical with Omega", 5);

  private final String label;
  private final int colour;

  PollMethod(String label, int colour) {
    this.label = label;
    this.colour = colour;
  }

  /** The name in prose. */
  String label() {
    return label;
  }

  Style style() {
    return Style.series(colour, label);
  }

  /** The name in tables and checkpoints. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
