package io.hierstack.hub;

import io.hierstack.internal.math.Stats;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Units;
import io.hierstack.verdict.Verdict;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Judges one target's ensembles against the equal mixture, where outcomes are now known. */
final class Reviewer {
  private Reviewer() {}

  static EnsembleResult.Review review(String target, List<Pool> pools, TargetData truth) {
    List<LocalDate> dates = pools.stream().map(pool -> pool.task.referenceDate).distinct().toList();
    List<Pool> known = pools.stream().filter(pool -> pool.hindsight.isPresent()).toList();
    List<Pool.Hindsight> results = known.stream().flatMap(pool -> pool.hindsight.stream()).toList();
    double[] ours = results.stream().mapToDouble(result -> -result.score()).toArray();
    double[] equal = results.stream().mapToDouble(result -> -result.equalScore()).toArray();
    Optional<Verdict> verdict =
        known.isEmpty() || dates.size() == 1
            ? Optional.empty()
            : Optional.of(
                Verdict.of(
                    "the ensemble",
                    Gain.inScore("the equal mixture", ours, equal, periods(known, dates, truth))));
    return new EnsembleResult.Review(
        target,
        dates.size(),
        pools.size(),
        known.size(),
        -Stats.mean(ours),
        -Stats.mean(equal),
        (double) results.stream().filter(Pool.Hindsight::covered).count() / known.size(),
        pools.get(pools.size() - 1).narrowing.factor(),
        verdict);
  }

  /** Rounds that forecast the same outcomes err together, so a period spans the longest horizon. */
  private static Units periods(List<Pool> pools, List<LocalDate> dates, TargetData truth) {
    long length =
        Math.max(
            1,
            pools.stream().mapToLong(pool -> roundsOpen(pool.task, dates, truth)).max().orElse(1));
    return Units.clusters(
        "period",
        pools.stream().map(pool -> dates.indexOf(pool.task.referenceDate) / length).toList());
  }

  private static long roundsOpen(Task task, List<LocalDate> dates, TargetData truth) {
    LocalDate due = truth.dateOf(task).orElseThrow();
    return dates.stream()
        .filter(date -> !date.isBefore(task.referenceDate) && !date.isAfter(due))
        .count();
  }
}
