package io.hierstack.engine.jvm;

import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.FastExp;
import io.hierstack.internal.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The stacking log score and its gradient, where sampling spends its time. With e = exp(logits), a
 * row scores log(mixture / total), for mixture = sum e p and total = sum e; its derivative by a
 * logit is e (p / mixture - 1 / total). Every step is a short loop over a block's columns, so that
 * C2 can vectorise it, and none allocates.
 */
final class Likelihood {
  /** A product above this has lost nothing to underflow. */
  private static final double SAFE_PRODUCT = 1e-280;

  private final RowBlock[] blocks;
  private final int logitCount;

  // As [model][input]. A reference model has a row in each, too.
  private final double[][] logits;
  private final double[][] exps;

  private final double[] total = new double[RowBlock.MOST_ROWS];
  private final double[] mixture = new double[RowBlock.MOST_ROWS];
  private final double[] perMixture = new double[RowBlock.MOST_ROWS];
  private final double[] perTotal = new double[RowBlock.MOST_ROWS];
  private final double[] logitGradient = new double[RowBlock.MOST_ROWS];
  private final double[] scratch = new double[RowBlock.MOST_ROWS];

  Likelihood(WeightModel model, List<RowBlock> blocks) {
    this.blocks = blocks.toArray(RowBlock[]::new);
    this.logitCount = model.logits();
    this.logits = new double[model.models().size()][RowBlock.MOST_ROWS];
    this.exps = new double[model.models().size()][RowBlock.MOST_ROWS];
  }

  /** Returns the weighted log score, and overwrites {@code gradient}. */
  double evaluate(Coefficients coefficients, Coefficients gradient) {
    gradient.clear();
    double score = 0;
    for (RowBlock block : blocks) {
      exponentiate(block, coefficients);
      mix(block);
      score += logScore(block);
      differentiate(block, gradient);
    }
    return score;
  }

  private void exponentiate(RowBlock block, Coefficients coefficients) {
    int inputs = block.inputs();
    boolean moderate = true;
    for (int k = 0; k < logitCount; k++) {
      double bound = Math.abs(coefficients.intercepts()[k]);
      Arrays.fill(logits[k], 0, inputs, coefficients.intercepts()[k]);
      for (int t = 0; t < block.terms().length; t++) {
        block.terms()[t].addTo(logits[k], coefficients.byTerm()[t][k]);
        bound += block.terms()[t].bound(coefficients.byTerm()[t][k]);
      }
      moderate &= bound <= FastExp.LIMIT;
    }
    if (moderate) {
      for (int k = 0; k < logitCount; k++) {
        FastExp.expWithinLimit(logits[k], exps[k], inputs);
      }
      for (int k = logitCount; k < exps.length; k++) {
        Arrays.fill(exps[k], 0, inputs, 1);
      }
    } else {
      exponentiateFromLargest(inputs);
    }
  }

  /** Subtracts each input's largest logit first, which changes no weight and cannot overflow. */
  private void exponentiateFromLargest(int inputs) {
    for (int k = logitCount; k < logits.length; k++) {
      Arrays.fill(logits[k], 0, inputs, 0);
    }
    System.arraycopy(logits[0], 0, scratch, 0, inputs);
    for (int k = 1; k < logits.length; k++) {
      Vectors.raiseTo(scratch, logits[k], inputs);
    }
    for (int k = 0; k < logits.length; k++) {
      Vectors.addScaled(logits[k], -1, scratch, inputs);
      FastExp.exp(logits[k], exps[k], inputs);
    }
  }

  /** From here on, {@code exps} has an element for each row. */
  private void mix(RowBlock block) {
    int rows = block.rows();
    Arrays.fill(total, 0, rows, 0);
    Arrays.fill(mixture, 0, rows, 0);
    for (int k = 0; k < exps.length; k++) {
      if (block.sharedInputs() != null) {
        System.arraycopy(exps[k], 0, scratch, 0, block.inputs());
        Arrays.fill(exps[k], 0, rows, 0);
        block.sharedInputs().addTo(exps[k], scratch);
      }
      accumulate(exps[k], block.densities()[k], total, mixture);
    }
  }

  private double logScore(RowBlock block) {
    int rows = block.rows();
    Vectors.divide(mixture, total, scratch, rows);
    if (!block.weighted()) {
      return sumOfLogs(scratch, rows);
    }
    double score = 0;
    for (int i = 0; i < rows; i++) {
      score += block.rowWeights()[i] * Math.log(scratch[i]);
    }
    return score;
  }

  private void differentiate(RowBlock block, Coefficients gradient) {
    Vectors.divide(block.rowWeights(), mixture, perMixture, block.rows());
    Vectors.divide(block.rowWeights(), total, perTotal, block.rows());
    for (int k = 0; k < logitCount; k++) {
      double[] byInput = logitGradient;
      slopes(exps[k], block.densities()[k], perMixture, perTotal, logitGradient);
      if (block.sharedInputs() != null) {
        byInput = scratch;
        Arrays.fill(byInput, 0, block.inputs(), 0);
        block.sharedInputs().addGradient(logitGradient, byInput);
      }
      gradient.intercepts()[k] += Vectors.sum(byInput, 0, block.inputs());
      for (int t = 0; t < block.terms().length; t++) {
        block.terms()[t].addGradient(byInput, gradient.byTerm()[t][k]);
      }
    }
  }

  private static void accumulate(double[] e, double[] p, double[] total, double[] mixture) {
    for (int i = 0; i < p.length; i++) {
      double value = e[i];
      double product = value * p[i];
      total[i] += value;
      mixture[i] += product;
    }
  }

  private static void slopes(
      double[] e, double[] p, double[] perMixture, double[] perTotal, double[] out) {
    for (int i = 0; i < p.length; i++) {
      out[i] = e[i] * (p[i] * perMixture[i] - perTotal[i]);
    }
  }

  /** For values up to one. It multiplies them, and takes a log only before they would underflow. */
  private static double sumOfLogs(double[] x, int length) {
    double sum = 0;
    double product = 1;
    int i = 0;
    for (; i < length - 3; i += 4) {
      double next = product * ((x[i] * x[i + 1]) * (x[i + 2] * x[i + 3]));
      if (next > SAFE_PRODUCT) {
        product = next;
      } else {
        sum += Math.log(product) + logs(x, i, i + 4);
        product = 1;
      }
    }
    return sum + Math.log(product) + logs(x, i, length);
  }

  private static double logs(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Math.log(x[i]);
    }
    return sum;
  }
}
