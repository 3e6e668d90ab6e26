package io.hierstack.engine.jvm;

import io.hierstack.encoding.WeightModel;
import io.hierstack.engine.jvm.LaneBlock.Slot;
import io.hierstack.engine.jvm.LaneLayout.Role;
import io.hierstack.kernel.FloatLoops;
import java.util.Arrays;
import java.util.List;

/**
 * {@link Likelihood} on vector loops. Rows are worked in single precision, and blocks are summed in
 * double. A block with a logit or a score beyond the range of floats goes to the scalar loops.
 */
final class LaneLikelihood implements LogScore {
  private final FloatLoops loops;
  private final Likelihood precise;
  private final LaneBlock[] blocks;
  private final int[] runTerms;
  private final int[] lookupTerms;
  private final Slot[] slots;
  private final int logits;

  /** The columns' coefficients, to base 2, and the derivatives by them; as [logit][column]. */
  private final float[][] columnCoefficients;

  private final double[][] columnGradient;
  private final double[] unwanted;

  /** For each logit in turn its values, their exponentials, and the derivatives by them. */
  private final float[][] values;

  private final float[] total = new float[RowBlock.MOST_ROWS];
  private final float[] mixture = new float[RowBlock.MOST_ROWS];

  LaneLikelihood(WeightModel model, LaneLayout layout, FloatLoops loops) {
    this.loops = loops;
    this.precise = new Likelihood(model, List.of());
    this.blocks = layout.blocks.toArray(LaneBlock[]::new);
    this.runTerms = layout.terms(Role.RUNS);
    this.lookupTerms = layout.terms(Role.LOOKUP);
    this.slots = blocks.length == 0 ? new Slot[0] : blocks[0].slots.toArray(Slot[]::new);
    this.logits = model.logits();
    this.columnCoefficients = new float[logits][slots.length + 3];
    this.columnGradient = new double[logits][slots.length + 3];
    this.unwanted = new double[slots.length + 3];
    this.values = new float[logits][RowBlock.MOST_ROWS];
  }

  @Override
  public double evaluate(Coefficients coefficients, Coefficients gradient) {
    return pass(coefficients, gradient, true);
  }

  @Override
  public double value(Coefficients coefficients, Coefficients scratch) {
    return pass(coefficients, scratch, false);
  }

  private double pass(Coefficients coefficients, Coefficients gradient, boolean differentiates) {
    gradient.clear();
    for (int k = 0; k < logits; k++) {
      for (int c = 0; c < slots.length; c++) {
        double value = coefficients.byTerm()[slots[c].term()][k][slots[c].coefficient()];
        columnCoefficients[k][c] = (float) (FloatLoops.LOG2_E * value);
        columnGradient[k][c] = 0;
      }
    }
    double score = 0;
    for (LaneBlock block : blocks) {
      double part = score(block, coefficients);
      if (Double.isNaN(part)) {
        score += precise.add(block.precise.get(), coefficients, gradient);
      } else {
        score += part;
        if (differentiates) {
          differentiate(block, gradient);
        }
      }
    }
    for (int k = 0; k < logits; k++) {
      for (int c = 0; c < slots.length; c++) {
        gradient.byTerm()[slots[c].term()][k][slots[c].coefficient()] += columnGradient[k][c];
      }
    }
    return score;
  }

  /** NaN if floats cannot hold this block. */
  private double score(LaneBlock block, Coefficients coefficients) {
    int length = block.length();
    if (logits < block.densities.length) {
      System.arraycopy(block.present[logits], 0, total, 0, length);
      System.arraycopy(block.densities[logits], 0, mixture, 0, length);
    } else {
      loops.fill(total, 0, 0, length);
      loops.fill(mixture, 0, 0, length);
    }
    for (int k = 0; k < logits; k++) {
      setCells(block, k, coefficients);
    }
    for (int first = 0; first < slots.length; first += 4) {
      for (int k = 0; k < logits; k++) {
        loops.addFour(values[k], values[k], block.columns[k], columnCoefficients[k], first, length);
      }
    }
    for (int k = 0; k < logits; k++) {
      if (!loops.exponentiate(
          values[k], block.present[k], total, block.densities[k], mixture, length)) {
        return Double.NaN;
      }
    }
    return loops.score(mixture, total, block.rowWeights, length);
  }

  /** Starts a logit from its intercept and its indexed terms. */
  private void setCells(LaneBlock block, int k, Coefficients coefficients) {
    for (int r = 0; r + 1 < block.starts.length; r++) {
      int start = block.starts[r];
      double level = coefficients.intercepts()[k];
      for (int t : runTerms) {
        level += coefficients.byTerm()[t][k][block.indices[t][start]];
      }
      loops.fill(values[k], (float) (FloatLoops.LOG2_E * level), start, block.starts[r + 1]);
    }
    for (int t : lookupTerms) {
      gather(values[k], coefficients.byTerm()[t][k], block.indices[t]);
    }
  }

  private void differentiate(LaneBlock block, Coefficients gradient) {
    for (int k = 0; k < logits; k++) {
      differentiateCells(block, k, gradient);
    }
    for (int first = 0; first < slots.length; first += 4) {
      int k = 0;
      while (k < logits) {
        float[][] columns = block.columns[k];
        boolean paired = k + 1 < logits && areSame(columns, block.columns[k + 1], first, first + 4);
        loops.dotFour(
            values[k],
            values[paired ? k + 1 : k],
            columns,
            first,
            block.length(),
            columnGradient[k],
            paired ? columnGradient[k + 1] : unwanted);
        k += paired ? 2 : 1;
      }
    }
  }

  private void differentiateCells(LaneBlock block, int k, Coefficients gradient) {
    for (int r = 0; r + 1 < block.starts.length; r++) {
      int start = block.starts[r];
      double sum =
          loops.slopes(values[k], block.densities[k], mixture, total, start, block.starts[r + 1]);
      gradient.intercepts()[k] += sum;
      for (int t : runTerms) {
        gradient.byTerm()[t][k][block.indices[t][start]] += sum;
      }
    }
    for (int t : lookupTerms) {
      scatter(values[k], gradient.byTerm()[t][k], block.indices[t]);
    }
  }

  private static boolean areSame(float[][] a, float[][] b, int from, int to) {
    return Arrays.equals(a, from, to, b, from, to);
  }

  private static void gather(float[] logit, double[] coefficients, int[] index) {
    for (int i = 0; i < index.length; i++) {
      logit[i] += (float) (FloatLoops.LOG2_E * coefficients[index[i]]);
    }
  }

  private static void scatter(float[] slopes, double[] gradient, int[] index) {
    for (int i = 0; i < index.length; i++) {
      gradient[index[i]] += slopes[i];
    }
  }
}
