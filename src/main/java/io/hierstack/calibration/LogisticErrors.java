package io.hierstack.calibration;

import io.hierstack.trees.Objective;

/**
 * Scores a shift or a log scale as if errors were logistic. That is squared error near the centre
 * and absolute error far from it, so an outlier has a bounded pull.
 *
 * @param reach how many times further than usual the score stays quadratic
 * @param errors in units of each row's present scale
 * @param atBound where the outcome is at its lower bound, so that the error is at most this
 */
record LogisticErrors(
    boolean shifts, double reach, double[] errors, boolean[] atBound, double[] rowWeights)
    implements Objective {
  /** The standard logistic distribution's sd. */
  static final double SD = Math.PI / Math.sqrt(3);

  /** An error's pull on the scale grows with its size, so it is cut off here. */
  private static final double LARGEST_ERROR = 15;

  private static final double LEAST_CURVATURE = 0.1;

  @Override
  public double score(int row, double[] outputs) {
    double t = standardised(row, outputs[0]);
    double tail = Math.log1p(Math.exp(-Math.abs(t)));
    double score =
        atBound[row] ? Math.min(t, 0) - tail : -Math.abs(t) - 2 * tail - (shifts ? 0 : outputs[0]);
    return rowWeights[row] * reach * reach * score;
  }

  @Override
  public void differentiate(int row, double[] outputs, double[] slopes, double[] curvatures) {
    double t = standardised(row, outputs[0]);
    double below = 1 / (1 + Math.exp(-t));
    double pull = atBound[row] ? below - 1 : 2 * below - 1;
    double bend = (atBound[row] ? 1 : 2) * below * (1 - below);
    double slope = shifts ? SD * reach * pull : t * pull - (atBound[row] ? 0 : 1);
    double curvature = shifts ? SD * SD * bend : t * (pull + t * bend);
    slopes[0] = rowWeights[row] * slope;
    curvatures[0] = rowWeights[row] * Math.max(LEAST_CURVATURE, curvature);
  }

  private double standardised(int row, double output) {
    return shifts
        ? SD / reach * (errors[row] - output)
        : SD * Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, errors[row])) * Math.exp(-output);
  }
}
