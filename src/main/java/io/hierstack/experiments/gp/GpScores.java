package io.hierstack.experiments.gp;

import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Steps;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;

/** Summaries over the replicates, of the arrays that {@link Replicate} names. */
record GpScores(Steps weighted, Steps mcmc) {
  /** The mean of an array over some test inputs. */
  Estimate mean(String key, int[] inputs) {
    return Estimate.of(byReplicate(key, inputs));
  }

  /** The paired difference between two such means. */
  Estimate lead(String key, String otherKey, int[] inputs) {
    return Estimate.of(Stats.differences(byReplicate(key, inputs), byReplicate(otherKey, inputs)));
  }

  /** An array at each of some inputs, averaged over the replicates. */
  double[] curve(String key, int[] inputs) {
    return Arrays.stream(inputs)
        .mapToDouble(input -> mean(key, new int[] {input}).mean())
        .toArray();
  }

  /** What every approximation kept of one kind, in every replicate. */
  List<double[]> ofAll(Replicate.Kept kept) {
    return Arrays.stream(Approximation.values())
        .flatMap(approximation -> weighted.arrays(kept.of(approximation)).stream())
        .toList();
  }

  private double[] byReplicate(String key, int[] inputs) {
    Steps steps = key.equals(Replicate.MCMC_SCORES) ? mcmc : weighted;
    return steps.each(step -> Stats.mean(Stats.pick(step.array(key), inputs)));
  }
}
