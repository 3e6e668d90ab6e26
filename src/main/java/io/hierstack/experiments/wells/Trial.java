package io.hierstack.experiments.wells;

/**
 * Which candidates are weighted, and how they are tested. The authors' script has a sixth, which it
 * fits on arsenic and then tests with log arsenic in that column.
 */
enum Trial {
  FIVE("five models"),
  SIX("six models"),
  MISMATCHED("six models, one mismatched");

  final String label;

  Trial(String label) {
    this.label = label;
  }
}
