package io.hierstack.encoding;

import java.util.Arrays;
import java.util.List;

/**
 * A term whose coefficients are shared by all logits, each of which has its own features. Its
 * inputs are those features: every logit's for the first coefficient, then for the next.
 */
public abstract sealed class SharedBasis implements Basis permits OwnBasis, TreeBasis {
  final List<String> models;
  final int logits;

  SharedBasis(List<String> models, int logits) {
    this.models = models;
    this.logits = logits;
  }

  /** Whether the coefficients' normal prior is cut off below zero. */
  public abstract boolean isNonNegative();

  @Override
  public final Design.Shared design(double[][] inputs) {
    double[][][] columns = new double[size()][][];
    Arrays.setAll(columns, m -> Arrays.copyOfRange(inputs, m * logits, (m + 1) * logits));
    return new Design.Shared(columns);
  }

  /**
   * From [model][row] to [logit][row]. A last logit that is fixed at zero is taken from the rest.
   */
  final double[][] byLogit(double[][] byModel) {
    double[][] byLogit = Arrays.copyOf(byModel, logits);
    for (int k = 0; k < logits && logits < byModel.length; k++) {
      double[] own = byModel[k];
      byLogit[k] = new double[own.length];
      Arrays.setAll(byLogit[k], row -> own[row] - byModel[logits][row]);
    }
    return byLogit;
  }
}
