package io.hierstack.posterior;

import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import java.util.Optional;

/** Draws of the weights at any input. Implementations are immutable and thread-safe. */
public interface WeightSource {
  WeightModel model();

  int draws();

  /** How many inputs to ask for at once. */
  default int batchSize() {
    return 1;
  }

  /** The same source for vector loops, if it has such a form. */
  default Optional<SoftmaxDraws> linear() {
    return Optional.empty();
  }

  /**
   * Computes the weights at some inputs.
   *
   * @param weights receives them as [input][model][draw]
   * @param scratch two arrays with an element for each draw
   */
  void fill(Inputs inputs, double[][][] weights, double[][] scratch);
}
