package io.hierstack.posterior;

import io.hierstack.encoding.CellBasis;
import io.hierstack.encoding.Design;
import io.hierstack.internal.math.Vectors;

/** Draws of one term's share of the logits, at any input. */
interface TermDraws {
  /** Adds to {@code logits[input][logit][draw]}, for inputs given as [axis][input]. */
  void addTo(double[][][] logits, double[][] inputs);

  /** How many inputs this term would like at once. */
  default int batchSize() {
    return 1;
  }

  static TermDraws of(TermContext context) {
    double[][][] coefficients = context.perCoefficient("coef");
    return context
        .term()
        .basis()
        .match(
            cells -> new CellDraws(cells, coefficients, UnseenCell.effects(context)),
            features ->
                (logits, inputs) ->
                    addDense(logits, features.design(inputs).columns(), coefficients),
            exactGp ->
                context.serves()
                    ? new ServedGpDraws(exactGp, context)
                    : new ExactGpDraws(exactGp, coefficients, context),
            hilbertGp -> new HilbertDraws(hilbertGp, coefficients, context),
            shared ->
                (logits, inputs) ->
                    addShared(logits, shared.design(inputs).columns(), coefficients[0]));
  }

  /** Adds a shared design, [coefficient][logit][input], times [coefficient][draw]. */
  private static void addShared(double[][][] logits, double[][][] columns, double[][] slopes) {
    for (int m = 0; m < columns.length; m++) {
      for (int k = 0; k < columns[m].length; k++) {
        for (int i = 0; i < columns[m][k].length; i++) {
          Vectors.addScaled(logits[i][k], columns[m][k][i], slopes[m]);
        }
      }
    }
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

  /** Each cell's effect, as [logit][cell][draw], and an unseen cell's, as [logit][draw]. */
  record CellDraws(CellBasis basis, double[][][] effects, double[][] unseen) implements TermDraws {
    @Override
    public void addTo(double[][][] logits, double[][] inputs) {
      int[] cells = basis.design(inputs).index();
      for (int i = 0; i < cells.length; i++) {
        for (int k = 0; k < effects.length; k++) {
          double[] effect = cells[i] == Design.Indexed.UNSEEN ? unseen[k] : effects[k][cells[i]];
          Vectors.addScaled(logits[i][k], 1, effect);
        }
      }
    }
  }
}
