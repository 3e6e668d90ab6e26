package io.hierstack.experiments.wells;

import io.hierstack.Method;
import io.hierstack.experiments.Checkpoints;
import io.hierstack.experiments.Estimate;
import io.hierstack.internal.Stats;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The test scores of all splits at one training size. */
record WellsScores(int size, int households, List<Map<String, double[]>> splits) {
  double[] bySplit(Measure measure, Method method) {
    return splits.stream()
        .mapToDouble(
            split ->
                measure
                    .score()
                    .applyAsDouble(
                        Checkpoints.array(split, Splits.lpdKey(method)),
                        Checkpoints.array(split, Splits.OUTCOMES)))
        .toArray();
  }

  /** How much better one method does than another on each split. */
  double[] leads(Measure measure, Method method, Method other) {
    double[] own = bySplit(measure, method);
    double[] others = bySplit(measure, other);
    return IntStream.range(0, own.length)
        .mapToDouble(s -> measure.sign() * (own[s] - others[s]))
        .toArray();
  }

  Estimate lead(Measure measure, Method method, Method other) {
    return Estimate.ofSplits(leads(measure, method, other), WellsDesign.TEST_ROWS, households);
  }

  /** The share of the candidates' PSIS-LOO densities whose Pareto k is too high. */
  double unreliableShare() {
    double count = arrays(Splits.UNRELIABLE_LOO).stream().mapToDouble(Stats::sum).sum();
    return count / splits.size() / size / Candidate.values().length;
  }

  List<double[]> arrays(String name) {
    return splits.stream().map(split -> Checkpoints.array(split, name)).toList();
  }
}
