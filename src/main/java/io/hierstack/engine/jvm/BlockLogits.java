package io.hierstack.engine.jvm;

import io.hierstack.encoding.Design;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The logits at a block's inputs, which are linear in the coefficients, and the way back. */
final class BlockLogits {
  private static final int NONE = -1;

  private final BlockDesign[] terms;
  private final int inputs;

  /** The first indexed term. It carries the intercepts too, which saves two passes. */
  private final int carrier;

  BlockLogits(List<Design> designs, int inputs) {
    this.terms = designs.stream().map(BlockDesign::of).toArray(BlockDesign[]::new);
    this.inputs = inputs;
    this.carrier =
        IntStream.range(0, terms.length)
            .filter(t -> terms[t] instanceof Runs)
            .findFirst()
            .orElse(NONE);
  }

  int inputs() {
    return inputs;
  }

  /** Sets the logits, as [logit][input], and returns a bound on their magnitude. */
  double setLogits(double[][] logits, Coefficients coefficients) {
    double largest = 0;
    for (int k = 0; k < coefficients.intercepts().length; k++) {
      double intercept = coefficients.intercepts()[k];
      if (carrier == NONE) {
        Arrays.fill(logits[k], 0, inputs, intercept);
      } else {
        ((Runs) terms[carrier]).set(logits[k], intercept, coefficients.byTerm()[carrier][k]);
      }
      double bound = Math.abs(intercept);
      for (int t = 0; t < terms.length; t++) {
        if (t != carrier) {
          terms[t].addTo(k, logits[k], coefficients.byTerm()[t][k]);
        }
        bound += terms[t].bound(coefficients.byTerm()[t][k]);
      }
      largest = Math.max(largest, bound);
    }
    return largest;
  }

  /** Adds to the gradient, given the derivatives by the logits. */
  void addGradient(double[][] slopes, Coefficients gradient) {
    for (int k = 0; k < gradient.intercepts().length; k++) {
      gradient.intercepts()[k] +=
          carrier == NONE
              ? Vectors.sum(slopes[k], 0, inputs)
              : ((Runs) terms[carrier]).addSums(slopes[k], gradient.byTerm()[carrier][k]);
    }
    for (int t = 0; t < terms.length; t++) {
      if (t != carrier) {
        terms[t].addGradient(slopes, gradient.byTerm()[t]);
      }
    }
  }
}
