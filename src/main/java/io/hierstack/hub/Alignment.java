package io.hierstack.hub;

import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Joins tasks that are the same, but to which teams give different reference dates or horizons.
 * Left apart, each would have an ensemble of only some of the teams, or of one.
 */
final class Alignment {
  /** In a weekly hub, every day is this near to one round. */
  private static final int MOST_DAYS_FROM_ROUND = 3;

  private Alignment() {}

  /** Tasks of one round and target date become one, labelled as most teams label it. */
  static List<Task> of(List<Task> tasks, TargetData truth, Mentions mentions) {
    Map<LocalDate, LocalDate> rounds = rounds(tasks, truth);
    Map<Object, List<Task>> alike = new LinkedHashMap<>();
    for (Task task : tasks) {
      Task moved = task.on(rounds.getOrDefault(task.referenceDate, task.referenceDate));
      if (!moved.referenceDate.equals(task.referenceDate)) {
        task.models().forEach(model -> mentions.add(Mentions.Fault.OTHER_DATE, model, task));
      }
      Object key =
          truth.dateOf(moved).isEmpty()
              ? moved.cells
              : List.of(moved.with(Hubverse.HORIZON, "").cells, truth.dateOf(moved));
      alike.computeIfAbsent(key, unseen -> new ArrayList<>()).add(moved);
    }
    return alike.values().stream().map(same -> join(same, truth, mentions)).toList();
  }

  private static Task join(List<Task> same, TargetData truth, Mentions mentions) {
    Task usual =
        Collections.max(
            same,
            Comparator.comparingInt((Task task) -> task.forecasts.size())
                .thenComparing(task -> truth.dateByHorizon(task).equals(truth.dateOf(task))));
    NavigableMap<String, Forecast> all = new TreeMap<>(usual.forecasts);
    for (Task task : same) {
      task.forecasts.forEach(all::putIfAbsent);
      if (!task.cells.equals(usual.cells)) {
        task.models().forEach(model -> mentions.add(Mentions.Fault.OTHER_HORIZON, model, task));
      }
    }
    return usual.with(all);
  }

  /**
   * The round of each reference date. Two nearby dates are two rounds if most teams use both; with
   * daily outcomes, if any team does.
   */
  private static Map<LocalDate, LocalDate> rounds(List<Task> tasks, TargetData truth) {
    boolean daily = tasks.stream().anyMatch(task -> truth.unitOf(task).equals(Period.ofDays(1)));
    if (daily && !truth.hasTargetDates()) {
      return Map.of(); // Horizons count days from each team's own date.
    }
    Map<LocalDate, Set<String>> models = new TreeMap<>(Comparator.reverseOrder());
    tasks.forEach(
        task ->
            models.computeIfAbsent(task.referenceDate, d -> new HashSet<>()).addAll(task.models()));
    List<Map.Entry<LocalDate, Set<String>>> busiestFirst = new ArrayList<>(models.entrySet());
    busiestFirst.sort(Comparator.comparingInt(date -> -date.getValue().size()));
    Map<LocalDate, LocalDate> rounds = new HashMap<>();
    for (Map.Entry<LocalDate, Set<String>> round : busiestFirst) {
      if (rounds.putIfAbsent(round.getKey(), round.getKey()) == null) {
        models.forEach(
            (date, teams) -> {
              long both = teams.stream().filter(round.getValue()::contains).count();
              if (Math.abs(ChronoUnit.DAYS.between(round.getKey(), date)) <= MOST_DAYS_FROM_ROUND
                  && both <= (daily ? 0 : round.getValue().size() / 2)) {
                rounds.putIfAbsent(date, round.getKey());
              }
            });
      }
    }
    return rounds;
  }
}
