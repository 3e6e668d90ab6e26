package io.hierstack.hub;

import io.hierstack.internal.math.Stats;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Units;
import io.hierstack.verdict.Verdict;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Judges one target's ensembles against the equal mixture, where outcomes are now known. */
final class Evaluation {
  private Evaluation() {}

  static EnsembleResult.Review review(
      String target, List<TaskEnsemble> ensembles, TargetData truth, boolean comparable) {
    List<LocalDate> dates =
        ensembles.stream().map(ensemble -> ensemble.task.referenceDate).distinct().toList();
    List<TaskEnsemble> known =
        ensembles.stream().filter(ensemble -> ensemble.scores.isPresent()).toList();
    List<TaskEnsemble.Scores> results =
        known.stream().flatMap(ensemble -> ensemble.scores.stream()).toList();
    double[] ours = results.stream().mapToDouble(result -> -result.score()).toArray();
    double[] equal = results.stream().mapToDouble(result -> -result.equalScore()).toArray();
    Optional<Verdict> verdict =
        known.isEmpty() || dates.size() == 1 || !comparable
            ? Optional.empty()
            : Optional.of(
                Verdict.of(
                    "the ensemble",
                    Gain.inScore("the equal mixture", ours, equal, periods(known, dates, truth))));
    return new EnsembleResult.Review(
        target,
        dates.size(),
        ensembles.size(),
        known.size(),
        -Stats.mean(ours),
        -Stats.mean(equal),
        (double) results.stream().filter(TaskEnsemble.Scores::covered).count() / known.size(),
        ensembles.get(ensembles.size() - 1).narrowing.factor(),
        verdict);
  }

  /** Rounds that forecast the same outcomes err together, so a period spans the longest horizon. */
  private static Units periods(
      List<TaskEnsemble> ensembles, List<LocalDate> dates, TargetData truth) {
    long length =
        Math.max(
            1,
            ensembles.stream()
                .mapToLong(ensemble -> roundsOpen(ensemble.task, dates, truth))
                .max()
                .orElse(1));
    return Units.clusters(
        "period",
        ensembles.stream()
            .map(ensemble -> dates.indexOf(ensemble.task.referenceDate) / length)
            .toList());
  }

  private static long roundsOpen(Task task, List<LocalDate> dates, TargetData truth) {
    LocalDate due = truth.dateOf(task).orElseThrow();
    return dates.stream()
        .filter(date -> !date.isBefore(task.referenceDate) && !date.isAfter(due))
        .count();
  }
}
