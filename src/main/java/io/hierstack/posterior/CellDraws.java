package io.hierstack.posterior;

import io.hierstack.encoding.CellBasis;
import io.hierstack.encoding.Design;
import io.hierstack.internal.math.Vectors;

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
