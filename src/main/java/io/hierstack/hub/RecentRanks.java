package io.hierstack.hub;

import io.hierstack.evaluate.Measures;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How each model had lately ranked when a round opened, from -1/2 for always last to 1/2 for always
 * first. Ranks, unlike scores, are not ruled by the largest places, by the peak or by one wild
 * forecast, and they compare models that answered different tasks.
 */
final class RecentRanks {
  /**
   * Some of the tasks: those with this cell in this column.
   *
   * @param column {@link #OVERALL} for all tasks
   */
  private record Scope(String column, String cell) {}

  /** The name of no column, in which all tasks are alike. */
  static final String OVERALL = "";

  private static final class Tally {
    double ranks;
    double weight;
  }

  private final Map<Scope, Map<String, Tally>> tallies = new HashMap<>();
  private final Map<Scope, Long> tasksInRound;

  /** Keeps a standing within each cell of each of these columns. */
  RecentRanks(Round round, List<String> columns) {
    tasksInRound =
        round.tasks.stream()
            .flatMap(task -> columns.stream().map(column -> new Scope(column, task.cell(column))))
            .collect(Collectors.groupingBy(scope -> scope, Collectors.counting()));
    for (Round.PastTask earlier : round.past) {

      Map<String, Double> ranks = ranks(earlier, round);
      for (String column : columns) {
        Map<String, Tally> byModel =
            tallies.computeIfAbsent(
                new Scope(column, earlier.task().cell(column)), scope -> new HashMap<>());
        ranks.forEach(
            (model, rank) -> {
              Tally tally = byModel.computeIfAbsent(model, name -> new Tally());
              tally.ranks += earlier.weight() * rank;
              tally.weight += earlier.weight();
            });
      }
    }
  }

  boolean isEmpty() {
    return tallies.isEmpty();
  }

  /** A model's standing among the tasks that share this one's cell of the column. */
  double of(String model, Task task, String column) {
    Scope scope = new Scope(column, task.cell(column));
    Tally tally = tallies.getOrDefault(scope, Map.of()).get(model);
    return tally == null
        ? 0
        : tally.ranks / (tally.weight + Round.PRIOR_ROUNDS * tasksInRound.getOrDefault(scope, 1L));
  }

  /** The share of the task's models that each beat by interval score, less a half. Ties split. */
  private static Map<String, Double> ranks(Round.PastTask earlier, Round round) {
    double[] scores =
        earlier.task().forecasts.values().stream()
            .map(forecast -> forecast.at(round.levels, round.support))
            .mapToDouble(
                quantiles ->
                    Measures.weightedIntervalScore(round.levels, quantiles, earlier.outcome()))
            .toArray();
    Map<String, Double> ranks = new LinkedHashMap<>();
    for (String model : earlier.task().forecasts.keySet()) {
      double lead = 0;
      for (double other : scores) {
        lead += Math.signum(other - scores[ranks.size()]);
      }
      ranks.put(model, lead / (2.0 * scores.length));
    }
    return ranks;
  }
}
