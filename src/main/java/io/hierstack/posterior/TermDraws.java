package io.hierstack.posterior;

import io.hierstack.encoding.Basis;
import io.hierstack.encoding.CellBasis;
import io.hierstack.encoding.ExactGpBasis;
import io.hierstack.encoding.FeatureBasis;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.internal.Vectors;

/** Draws of one term's share of the logits, at any input. */
interface TermDraws {
  /** Adds to {@code logits[input][logit][draw]}, for inputs given as [axis][input]. */
  void addTo(double[][][] logits, double[][] inputs);

  /** How many inputs this term would like at once. */
  default int batchSize() {
    return 1;
  }

  static TermDraws of(TermContext context) {
    Basis basis = context.term().basis();
    double[][][] coefficients = context.perCoefficient("coef");
    if (basis instanceof CellBasis cells) {
      return new CellDraws(cells, coefficients, UnseenCell.effects(context));
    }
    if (basis instanceof FeatureBasis features) {
      return (logits, inputs) -> addDense(logits, features.design(inputs).columns(), coefficients);
    }
    return basis instanceof ExactGpBasis exact
        ? new ExactGpDraws(exact, coefficients, context)
        : new HilbertDraws((HilbertBasis) basis, coefficients, context);
  }

  /** Adds a dense design, [coefficient][input], times [logit][coefficient][draw]. */
  static void addDense(double[][][] logits, double[][] columns, double[][][] coefficients) {
    for (int i = 0; i < columns[0].length; i++) {
      for (int k = 0; k < coefficients.length; k++) {
        for (int m = 0; m < columns.length; m++) {
          Vectors.addScaled(logits[i][k], columns[m][i], coefficients[k][m]);
        }
      }
    }
  }
}
