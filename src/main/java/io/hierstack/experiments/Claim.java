package io.hierstack.experiments;

import io.hierstack.internal.Text;

/**
 * A claim of the paper beside our figure.
 *
 * @param statement what the paper says
 * @param measure what our figure is, with its unit and direction
 * @param se the figure's standard error; zero for an exact figure
 */
public record Claim(String statement, String measure, double figure, double se, Verdict verdict) {
  /** The claim that a figure, usually a paired difference, is above zero. */
  public static Claim positive(String statement, String measure, double figure, double se) {
    return new Claim(statement, measure, figure, se, Verdict.of(figure, se));
  }

  /** The claim that a figure lies within a tolerance, fixed beforehand, of a target. */
  public static Claim near(
      String statement, String measure, double figure, double se, double target, double tolerance) {
    Verdict verdict = Verdict.of(tolerance - Math.abs(figure - target), se);
    return new Claim(statement, measure, figure, se, verdict);
  }

  /** The figure, to the last digit that its standard error shows. */
  public String figureText() {
    return rounded(figure);
  }

  /** The standard error, to two significant digits. */
  public String seText() {
    return rounded(se);
  }

  private String rounded(double value) {
    int decimals = se > 0 ? (int) Math.max(0, Math.min(5, 1 - Math.floor(Math.log10(se)))) : 3;
    return Text.format("%." + decimals + "f", value);
  }
}
