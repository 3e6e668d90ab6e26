package io.hierstack.posterior;

/**
 * The weights at one input, in single precision.
 *
 * @param values as [model][draw], and after the draws some {@link #PADDING}
 * @param means of each model's values; they sum to one in double precision
 */
public record WeightFloats(float[][] values, double[] means, double[] sds, int draws) {
  /** Above every weight. */
  static final float PADDING = 2;

  /** Drops digits far below a float's error, which only make a weight slow to write. */
  static double rounded(double weight) {
    return weight < 1e-3 ? weight : Math.rint(weight * 1e9) / 1e9;
  }

  /** As [model][draw], with no padding. */
  double[][] widened() {
    double[][] weights = new double[values.length][draws];
    for (int k = 0; k < weights.length; k++) {
      for (int s = 0; s < draws; s++) {
        weights[k][s] = values[k][s];
      }
    }
    return weights;
  }
}
