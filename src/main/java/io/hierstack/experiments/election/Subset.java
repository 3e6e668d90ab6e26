package io.hierstack.experiments.election;

import java.util.List;

/** The groups of scored polls that results are given for. */
enum Subset {
  ALL("all polls"),
  EARLY("first half of the weeks"),
  LATE("second half of the weeks"),
  FEW_POLLS("states with under 15 polls"),
  SOME_POLLS("states with 15 to 24 polls"),
  MANY_POLLS("states with over 24 polls");

  /** The classes of state, by their number of polls. */
  static final List<Subset> CLASSES = List.of(FEW_POLLS, SOME_POLLS, MANY_POLLS);

  private final String label;

  Subset(String label) {
    this.label = label;
  }

  /** The group of a state with this many scored polls; the limits are the paper's. */
  static Subset ofState(long polls) {
    if (polls < 15) {
      return FEW_POLLS;
    }
    return polls < 25 ? SOME_POLLS : MANY_POLLS;
  }

  String label() {
    return label;
  }
}
