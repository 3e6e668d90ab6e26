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
