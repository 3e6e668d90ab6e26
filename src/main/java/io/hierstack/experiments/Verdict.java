package io.hierstack.experiments;

/** What a figure says about a claim. All studies judge by the one rule here. */
public enum Verdict {
  HOLDS("holds"),
  WITHIN_NOISE("within noise"),
  FAILS("fails");

  /** The rule, in words. */
  public static final String RULE =
      "A claim holds when our figure is more than two standard errors on its side, fails when the"
          + " figure is more than two on the other side, and is within noise otherwise.";

  private static final double STANDARD_ERRORS = 2;

  private final String label;

  Verdict(String label) {
    this.label = label;
  }

  /** Judges a margin that is positive when it favours the claim. */
  static Verdict of(double margin, double se) {
    if (margin > STANDARD_ERRORS * se) {
      return HOLDS;
    }
    return margin < -STANDARD_ERRORS * se ? FAILS : WITHIN_NOISE;
  }

  @Override
  public String toString() {
    return label;
  }
}
