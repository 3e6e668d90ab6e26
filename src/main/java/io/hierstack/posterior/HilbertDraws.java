package io.hierstack.posterior;

import io.hierstack.encoding.HilbertBasis;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;

/**
 * The approximate Gaussian process at any input. Its waves fade to zero at the edge of their box,
 * where the true process keeps its prior variance, so there fresh noise makes up the difference.
 */
final class HilbertDraws implements TermDraws {
  private final HilbertBasis basis;
  private final double[][][] coefficients;
  private final double[][][] priorVariances;
  private final double[][] amplitudes;
  private final double[][] noise;

  HilbertDraws(HilbertBasis basis, double[][][] coefficients, TermContext context) {
    this.basis = basis;
    this.coefficients = coefficients;
    this.amplitudes = context.perLogit("amplitude");
    this.noise = context.noise();
    double[][] lengthScales = context.perLogit("length_scale");
    this.priorVariances = new double[amplitudes.length][basis.size()][amplitudes[0].length];
    double[] sds = new double[basis.size()];
    for (int k = 0; k < amplitudes.length; k++) {
      for (int s = 0; s < amplitudes[k].length; s++) {
        basis.priorSds(1, lengthScales[k][s], sds);
        for (int m = 0; m < sds.length; m++) {
          priorVariances[k][m][s] = sds[m] * sds[m];
        }
      }
    }
  }

  @Override
  public void addTo(double[][][] logits, double[][] inputs) {
    double[][] waves = basis.design(inputs).columns();
    TermDraws.addDense(logits, waves, coefficients);
    for (int i = 0; i < inputs[0].length; i++) {
      double share = basis.shareOfMarginCrossed(inputs, i);
      for (int k = 0; share > 0 && k < amplitudes.length; k++) {
        double[] missing = missingVariance(waves, i, k);
        for (int s = 0; s < missing.length; s++) {
          logits[i][k][s] +=
              amplitudes[k][s] * Math.sqrt(share * Math.max(0, missing[s])) * noise[k][s];
        }
      }
    }
  }

  /** For each draw, the share of the prior variance that the waves do not carry at this input. */
  private double[] missingVariance(double[][] waves, int input, int logit) {
    double[] missing = new double[amplitudes[logit].length];
    Arrays.fill(missing, 1);
    for (int m = 0; m < waves.length; m++) {
      Vectors.addScaled(missing, -waves[m][input] * waves[m][input], priorVariances[logit][m]);
    }
    return missing;
  }
}
