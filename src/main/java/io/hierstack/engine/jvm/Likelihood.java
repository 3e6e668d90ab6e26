package io.hierstack.engine.jvm;

import io.hierstack.encoding.Problem;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.FastExp;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The stacking log score and its gradient, where sampling spends its time. With e = exp(logits), a
 * row scores log(blend), for blend = sum e p / sum e; its derivative by a logit is e (p - blend) /
 * sum e p. Every step is a short loop over a block's columns, so that C2 can vectorise it, and
 * works in place, so that the block stays in cache.
 */
final class Likelihood implements LogScore {
  private final RowBlock[] blocks;
  private final int logitCount;

  /** For each model in turn its logits, their exponentials, and the derivatives by the logits. */
  private final double[][] values;

  private final double[] total = new double[RowBlock.MOST_ROWS];
  private final double[] mixture = new double[RowBlock.MOST_ROWS];
  private final double[] scratch = new double[RowBlock.MOST_ROWS];

  Likelihood(Problem problem) {
    this(problem.model(), RowBlock.of(problem));
  }

  Likelihood(WeightModel model, List<RowBlock> blocks) {
    this.blocks = blocks.toArray(RowBlock[]::new);
    this.logitCount = model.logits();
    this.values = new double[model.models().size()][RowBlock.MOST_ROWS];
  }

  @Override
  public double evaluate(Coefficients coefficients, Coefficients gradient) {
    gradient.clear();
    double score = 0;
    for (RowBlock block : blocks) {
      score += add(block, coefficients, gradient);
    }
    return score;
  }

  /** Returns one block's score, and adds to {@code gradient}. */
  double add(RowBlock block, Coefficients coefficients, Coefficients gradient) {
    exponentiate(block, block.design().setLogits(values, coefficients));
    mix(block);
    double score = logScore(block);
    differentiate(block);
    block.design().addGradient(values, gradient);
    return score;
  }

  private void exponentiate(RowBlock block, double largestLogit) {
    int inputs = block.design().inputs();
    if (largestLogit <= FastExp.LIMIT) {
      for (int k = 0; k < logitCount; k++) {
        FastExp.expWithinLimit(values[k], values[k], inputs);
      }
      for (int k = logitCount; k < values.length; k++) {
        Arrays.fill(values[k], 0, inputs, 1);
      }
    } else {
      exponentiateFromLargest(inputs);
    }
  }

  /** Subtracts each input's largest logit first, which changes no weight and cannot overflow. */
  private void exponentiateFromLargest(int inputs) {
    for (int k = logitCount; k < values.length; k++) {
      Arrays.fill(values[k], 0, inputs, 0);
    }
    double[] largest = total;
    System.arraycopy(values[0], 0, largest, 0, inputs);
    for (int k = 1; k < values.length; k++) {
      Vectors.raiseTo(largest, values[k], inputs);
    }
    for (double[] model : values) {
      Vectors.subtract(model, largest, scratch, inputs);
      FastExp.exp(scratch, model, inputs);
    }
  }

  /** From here on, {@code values} has an element for each row. */
  private void mix(RowBlock block) {
    if (block.sharedInputs() != null) {
      for (double[] model : values) {
        System.arraycopy(model, 0, scratch, 0, block.design().inputs());
        block.sharedInputs().set(model, 0, scratch);
      }
    }
    for (int k = 0; k < block.present().length; k++) {
      Vectors.multiply(values[k], block.present()[k], values[k], block.rows());
    }
    double[][] p = block.densities();
    sumTwo(values[0], p[0], values[1], p[1], total, mixture);
    for (int k = 2; k < values.length; k++) {
      accumulate(values[k], p[k], total, mixture);
    }
  }

  /** Leaves the blends in {@code total}. */
  private double logScore(RowBlock block) {
    int rows = block.rows();
    Vectors.divide(mixture, total, total, rows);
    if (!block.weighted()) {
      return Vectors.sumOfLogs(total, rows);
    }
    double score = 0;
    for (int i = 0; i < rows; i++) {
      score += block.rowWeights()[i] * Math.log(total[i]);
    }
    return score;
  }

  private void differentiate(RowBlock block) {
    Vectors.divide(block.rowWeights(), mixture, mixture, block.rows());
    for (int k = 0; k < logitCount; k++) {
      slopes(values[k], block.densities()[k], total, mixture);
      if (block.sharedInputs() != null) {
        Arrays.fill(scratch, 0, block.design().inputs(), 0);
        block.sharedInputs().addSums(values[k], scratch);
        System.arraycopy(scratch, 0, values[k], 0, block.design().inputs());
      }
    }
  }

  private static void sumTwo(
      double[] e0, double[] p0, double[] e1, double[] p1, double[] total, double[] mixture) {
    for (int i = 0; i < p0.length; i++) {
      double sum = e0[i] + e1[i];
      double products = e0[i] * p0[i] + e1[i] * p1[i];
      total[i] = sum;
      mixture[i] = products;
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

  private static void slopes(double[] e, double[] p, double[] blend, double[] perMixture) {
    for (int i = 0; i < p.length; i++) {
      e[i] *= (p[i] - blend[i]) * perMixture[i];
    }
  }
}
