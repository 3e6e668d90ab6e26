package io.hierstack.evaluate;

import io.hierstack.internal.Text;
import io.hierstack.loo.ElpdDifference;

/** Puts a formula's gain over constant weights into words that claim no more than it shows. */
final class Finding {
  private static final double STANDARD_ERRORS = 2;

  /** Below this the normal approximation to a difference in elpd is poor. */
  private static final int FEW_ROWS = 100;

  private Finding() {}

  static String describe(String formula, ElpdDifference gain, int rows) {
    double size = gain.difference();
    if (!Double.isFinite(gain.se())) {
      return Text.format(
          "%s scores -Inf on %s constant weights do.",
          formula, size > 0 ? "fewer rows than" : size < 0 ? "more rows than" : "other rows than");
    }
    String verdict =
        rows < 2 || Math.abs(size) <= STANDARD_ERRORS * gain.se()
            ? "is not clearly different from"
            : size > 0 ? "beats" : "does worse than";
    return Text.format(
        "%s %s constant weights: elpd %+.1f (SE %.1f)%s.",
        formula,
        verdict,
        size,
        gain.se(),
        rows < FEW_ROWS ? ", on too few rows to trust the SE" : "");
  }
}
