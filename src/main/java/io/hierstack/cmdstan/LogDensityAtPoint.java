package io.hierstack.cmdstan;

import java.util.Arrays;

/**
 * A program's log density on the unconstrained scale: with the Jacobian, and without the constants
 * that sampling statements drop.
 *
 * @param logDensity to full precision
 * @param gradient by each unconstrained parameter, to the six significant digits that CmdStan
 *     prints
 */
public record LogDensityAtPoint(double logDensity, double[] gradient) {
  /** Keeps a copy of the gradient. */
  public LogDensityAtPoint {
    gradient = gradient.clone();
  }

  @Override
  public double[] gradient() {
    return gradient.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof LogDensityAtPoint that
        && Double.compare(logDensity, that.logDensity) == 0
        && Arrays.equals(gradient, that.gradient);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(logDensity) + Arrays.hashCode(gradient);
  }

  @Override
  public String toString() {
    return "log density " + logDensity + ", gradient " + Arrays.toString(gradient);
  }
}
