package io.hierstack.posterior;

import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;

/**
 * Pointwise selection: at each input, every draw is all for the model with the largest mean weight.
 */
record SelectedWeights(WeightSource mixing) implements WeightSource {
  @Override
  public WeightModel model() {
    return mixing.model();
  }

  @Override
  public int draws() {
    return mixing.draws();
  }

  @Override
  public int batchSize() {
    return mixing.batchSize();
  }

  @Override
  public void fill(Inputs inputs, double[][][] weights, double[][] scratch) {
    mixing.fill(inputs, weights, scratch);
    for (int i = 0; i < inputs.count(); i++) {
      if (inputs.hasGaps()) {
        WeightPass.renormalise(weights[i], inputs.absent(), i);
      }
      int leader = Stats.argMax(Arrays.stream(weights[i]).mapToDouble(Stats::sum).toArray());
      for (int k = 0; k < weights[i].length; k++) {
        Arrays.fill(weights[i][k], k == leader ? 1 : 0);
      }
    }
  }
}
