package io.hierstack.experiments.gp;

import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Estimate;
import io.hierstack.internal.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Summaries over the replicates, of the arrays that {@link Replicate} names. */
record GpScores(List<Map<String, double[]>> replicates) {
  /** The mean of an array over some test inputs. */
  Estimate mean(String key, int[] inputs) {
    return Estimate.of(byReplicate(key, inputs));
  }

  /** The paired difference between two such means. */
  Estimate lead(String key, String otherKey, int[] inputs) {
    double[] own = byReplicate(key, inputs);
    double[] others = byReplicate(otherKey, inputs);
    return Estimate.of(
        IntStream.range(0, own.length).mapToDouble(r -> own[r] - others[r]).toArray());
  }

  /** An array at each of some test inputs, averaged over the replicates. */
  double[] curve(String key, int[] inputs) {
    return Arrays.stream(inputs)
        .mapToDouble(input -> mean(key, new int[] {input}).mean())
        .toArray();
  }

  List<double[]> arrays(String key) {
    return replicates.stream().map(replicate -> Checkpoints.array(replicate, key)).toList();
  }

  private double[] byReplicate(String key, int[] inputs) {
    return arrays(key).stream()
        .mapToDouble(
            array -> Stats.mean(Arrays.stream(inputs).mapToDouble(i -> array[i]).toArray()))
        .toArray();
  }
}
