package io.hierstack.posterior;

import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.FastExp;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.kernel.Simd;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Weights as the softmax of summed terms. Every loop runs over the draws, so it vectorises. */
public final class SoftmaxWeights implements WeightSource {
  private static final int MOST_VALUES_IN_A_BATCH = 4_000_000;

  private final WeightModel model;
  private final double[][] intercepts;
  private final List<TermDraws> terms;
  private final Lazy<Optional<SoftmaxDraws>> linear;

  /** The seed decides the fresh draws for inputs that training did not see. */
  public SoftmaxWeights(WeightModel model, Thinned draws, long seed, boolean serves) {
    this.model = model;
    this.intercepts = draws.vector("mu", model.logits());
    List<TermContext> contexts =
        model.components().stream()
            .map(term -> new TermContext(term, model.logits(), draws, seed, serves))
            .toList();
    this.terms = contexts.stream().map(TermDraws::of).toList();
    this.linear =
        new Lazy<>(
            () ->
                SoftmaxDraws.suits(model) && Simd.isAvailable()
                    ? Optional.of(
                        new SoftmaxDraws(model, intercepts, contexts, Simd.loops().lanes()))
                    : Optional.empty());
  }

  @Override
  public Optional<SoftmaxDraws> linear() {
    return linear.get();
  }

  @Override
  public WeightModel model() {
    return model;
  }

  @Override
  public int draws() {
    return intercepts[0].length;
  }

  @Override
  public int batchSize() {
    int wanted = terms.stream().mapToInt(TermDraws::batchSize).max().orElse(1);
    return Math.max(1, Math.min(wanted, MOST_VALUES_IN_A_BATCH / draws() / model.models().size()));
  }

  @Override
  public void fill(Inputs inputs, double[][][] weights, double[][] scratch) {
    for (int i = 0; i < inputs.count(); i++) {
      for (int k = 0; k < weights[i].length; k++) {
        if (k < intercepts.length) {
          Vectors.copy(intercepts[k], weights[i][k]);
        } else {
          Arrays.fill(weights[i][k], 0);
        }
      }
    }
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).addTo(weights, inputs.byTerm().get(t));
    }
    for (int i = 0; i < inputs.count(); i++) {
      softmax(weights[i], scratch[0], scratch[1]);
    }
  }

  private static void softmax(double[][] logits, double[] total, double[] scratch) {
    int draws = total.length;
    if (areModerate(logits, scratch)) {
      for (double[] model : logits) {
        FastExp.expWithinLimit(model, model, draws);
      }
    } else {
      exponentiateFromLargest(logits, total, scratch);
    }
    Arrays.fill(total, 0);
    for (double[] model : logits) {
      Vectors.addScaled(total, 1, model);
    }
    for (double[] model : logits) {
      Vectors.divide(model, total, model, draws);
    }
  }

  /** Sums of squares vectorise, where a search for the largest magnitude would not. */
  private static boolean areModerate(double[][] logits, double[] squares) {
    Arrays.fill(squares, 0);
    for (double[] model : logits) {
      Vectors.addProduct(squares, model, model, squares.length);
    }
    return Vectors.largestMagnitude(squares) <= FastExp.LIMIT * FastExp.LIMIT;
  }

  private static void exponentiateFromLargest(
      double[][] logits, double[] largest, double[] shifted) {
    Vectors.copy(logits[0], largest);
    for (int k = 1; k < logits.length; k++) {
      Vectors.raiseTo(largest, logits[k], largest.length);
    }
    for (double[] model : logits) {
      Vectors.subtract(model, largest, shifted, largest.length);
      FastExp.exp(shifted, model, largest.length);
    }
  }
}
