package io.hierstack;

import io.hierstack.internal.strings.Text;

/** How weights are learned. */
public enum Method {
  /** Weights that vary with the inputs, partially pooled. */
  HIERARCHICAL,
  /** Constant weights that maximise the log score: ordinary stacking. */
  COMPLETE_POOLING,
  /** Weights that vary with the inputs and maximise the log score, with no prior. */
  NO_POOLING,
  /** All weight on the model with the largest elpd. */
  SELECTION,
  /** The softmax of the models' elpds. */
  PSEUDO_BMA,
  /** Pseudo-BMA averaged over Bayesian-bootstrap replicates. */
  PSEUDO_BMA_PLUS,
  /** In each row, all weight on the model whose hierarchical weight is the largest there. */
  POINTWISE_SELECTION;

  /** Whether the weights depend on the inputs. The other methods ignore the formula. */
  public boolean usesFormula() {
    return this == HIERARCHICAL || this == NO_POOLING || this == POINTWISE_SELECTION;
  }

  /** The name on the command line and in JSON, such as {@code complete-pooling}. */
  @Override
  public String toString() {
    return Text.label(this);
  }
}
