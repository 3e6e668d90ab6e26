package io.hierstack.experiments.wells;

/** Which candidates are weighted, and how they are tested. */
record Trial(String label) {
  static final Trial FIVE = new Trial("five models");

  /** A sixth model joins the five, and is tested on the predictors that it was fitted on. */
  static Trial with(Candidate sixth) {
    return new Trial(sixth.label());
  }

  /** The sixth is tested as the authors' script has it, with log arsenic in place of arsenic. */
  static Trial withMismatched(Candidate sixth) {
    return new Trial(sixth.label() + ", mismatched");
  }
}
