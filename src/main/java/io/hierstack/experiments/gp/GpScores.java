package io.hierstack.experiments.gp;

import io.hierstack.experiments.Differences;
import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Steps;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Summaries over the replicates, of the arrays that {@link Replicate} names. */
record GpScores(Steps weighted, Steps mcmc) {
  /** The mean of an array over some test inputs. */
  Estimate mean(String key, int[] inputs) {
    return Estimate.of(byReplicate(key, inputs));
  }

  /** The paired difference between two such means. */
  Estimate lead(String key, String otherKey, int[] inputs) {
    return Estimate.of(Differences.of(byReplicate(key, inputs), byReplicate(otherKey, inputs)));
  }

  /** An array at each of some inputs, averaged over the replicates. */
  double[] curve(String key, int[] inputs) {
    return Arrays.stream(inputs)
        .mapToDouble(input -> mean(key, new int[] {input}).mean())
        .toArray();
  }

  /** What every approximation left under a key, in every replicate. */
  List<double[]> ofAll(Function<Approximation, String> key) {
    return Arrays.stream(Approximation.values())
        .flatMap(approximation -> weighted.arrays(key.apply(approximation)).stream())
        .toList();
  }

  private double[] byReplicate(String key, int[] inputs) {
    return (key.equals(Replicate.MCMC_SCORES) ? mcmc : weighted)
        .each(
            step ->
                Stats.mean(Arrays.stream(inputs).mapToDouble(i -> step.array(key)[i]).toArray()));
  }
}
