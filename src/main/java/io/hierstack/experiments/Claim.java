package io.hierstack.experiments;

import io.hierstack.verdict.Answer;

/**
 * A claim of the paper beside our figure.
 *
 * @param statement what the paper says
 * @param measure what our figure is, with its unit and direction
 * @param answer whether the figure is clearly on the claim's side
 */
public record Claim(String statement, String measure, Estimate figure, Answer answer) {
  /** How to read {@link #verdict}. */
  public static final String LEGEND =
      "A claim holds when our figure is clearly on its side, fails when the figure is clearly on the"
          + " other, and is within noise otherwise. Clearly means by two standard errors, or by more"
          + " when the replicates are few. Too few give no verdict.";

  /** The answer, in the words that suit a claim. */
  public String verdict() {
    return switch (answer) {
      case YES -> "holds";
      case NO -> "fails";
      case UNCLEAR -> "within noise";
      case WITHHELD -> "no verdict";
    };
  }
}
