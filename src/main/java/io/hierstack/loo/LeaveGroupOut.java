package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Scores each observation with the importance weights that remove its whole group. */
final class LeaveGroupOut {
  /** The weights of one batch of groups may take this share of the heap. */
  private static final int HEAP_SHARE = 8;

  private final VariableDraws logLik;
  private final List<String> labels;
  private final int[] groupOfRow;
  private final int groupCount;
  private final Loo.Point[] points;

  LeaveGroupOut(VariableDraws logLik, List<String> labels) {
    if (labels.size() != logLik.elements()) {
      throw InputException.of(
          "There are %s for %s.",
          Text.count(labels.size(), "group label"), Text.count(logLik.elements(), "observation"));
    }
    Scoring.requireSeveralDraws(logLik);
    Map<String, Integer> numbers = new HashMap<>();
    labels.forEach(label -> numbers.putIfAbsent(label, numbers.size()));
    if (numbers.size() < 2) {
      throw new InputException(
          "All observations are in one group, and leaving it out leaves no data. Group them by"
              + " another column.");
    }
    this.logLik = logLik;
    this.labels = labels;
    this.groupOfRow = labels.stream().mapToInt(label -> numbers.getOrDefault(label, 0)).toArray();
    this.groupCount = numbers.size();
    this.points = new Loo.Point[labels.size()];
  }

  Loo score(Progress progress) {
    long fitting = Runtime.getRuntime().maxMemory() / HEAP_SHARE / Double.BYTES / logLik.size();
    return score((int) Math.max(1, Math.min(fitting, groupCount)), progress);
  }

  Loo score(int groupsPerBatch, Progress progress) {
    for (int first = 0; first < groupCount; first += groupsPerBatch) {
      progress.report(Scoring.STAGE, first, groupCount);
      scoreBatch(first, Math.min(groupsPerBatch, groupCount - first));
    }
    return Loo.of(List.of(points), logLik.size()).grouped(labels);
  }

  private void scoreBatch(int first, int count) {
    double[][] sums = new double[count][logLik.size()];
    // In order, because a sum's last digits depend on the order of its terms.
    logLik.forEachInOrder(
        (draws, row) -> {
          int group = groupOfRow[row] - first;
          if (group >= 0 && group < count) {
            Scoring.requireUsable(logLik, row, draws, false);
            for (int s = 0; s < draws.length; s++) {
              sums[group][s] += draws[s];
            }
          }
        });
    Psis.Weighting[] weightings = new Psis.Weighting[count];
    Parallel.forEach(
        count,
        Parallel.threads(),
        () -> {
          Psis psis = newPsis();
          return group -> weightings[group] = psis.weigh(sums[group], 1);
        });
    logLik.forEach(
        () -> {
          Psis psis = newPsis();
          return (draws, row) -> {
            int group = groupOfRow[row] - first;
            if (group >= 0 && group < count) {
              points[row] = psis.score(draws, weightings[group]);
            }
          };
        });
  }

  private Psis newPsis() {
    return new Psis(logLik.chains(), logLik.drawsPerChain());
  }
}
