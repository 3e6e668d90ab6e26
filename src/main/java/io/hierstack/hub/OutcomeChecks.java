package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Checks that the target data are the outcomes of what was forecast. */
final class OutcomeChecks {
  private static final int FEWEST_TASKS = 5;
  private static final double OTHER_SCALE = 3;

  private OutcomeChecks() {}

  /** Refuses outcomes that cannot be told apart, and names the places or targets that have none. */
  static void checkKeys(
      List<Task> tasks, ModelOutput output, TargetData truth, List<Warning> warnings) {
    List<Task> dated = tasks.stream().filter(task -> truth.dateOf(task).isPresent()).toList();
    for (String column : List.of(Hubverse.TARGET, Hubverse.LOCATION)) {
      List<String> cells = dated.stream().map(task -> task.cell(column)).distinct().toList();
      if (cells.size() > 1 && !truth.keyColumns.contains(column)) {
        throw InputException.of(
            "%s does not say which %s its outcomes are of, and the forecasts have several: %s."
                + " Add a column named %s%s.",
            truth.source,
            column,
            Text.list(cells),
            column,
            column.equals(Hubverse.TARGET) ? ", or choose one with --target" : "");
      }
    }
    for (String column : truth.keyColumns) {
      Set<String> known = truth.cellsOf(column);
      List<String> lacking =
          dated.stream()
              .filter(task -> !known.contains(task.cell(column)))
              .map(task -> output.spelling(task, column))
              .distinct()
              .toList();
      if (!known.isEmpty() && !lacking.isEmpty()) {
        warnings.add(
            Warning.Kind.UNMATCHED_OUTCOMES.saying(
                Text.format(
                    "%s has no outcome for the %s %s, so those tasks are neither scored nor learned from. Check the spelling: it has %s.",
                    truth.source, column, Text.list(lacking), Text.list(known))));
      }
    }
  }

  /** Warns of doubtful units of time and of outcomes, and says whether scores mean anything. */
  static boolean checkUnits(
      List<Task> tasks, HubConfig config, TargetData truth, List<Warning> warnings) {
    if (mayCountWeeks(tasks, config, truth)) {
      warnings.add(
          Warning.Kind.OUTCOME_UNITS.saying(
              "Horizons were taken to count days, as "
                  + truth.source
                  + " does. If they count weeks, add a column target_end_date, or give time_unit in hub-config/tasks.json."));
    }
    List<Round.PastTask> scored = new ArrayList<>();
    for (Task task : tasks) {
      truth.outcome(task, LocalDate.MAX).ifPresent(y -> scored.add(new Round.PastTask(task, y, 1)));
    }
    boolean differ = differInScale(scored);
    if (differ) {
      String target = tasks.get(0).target();
      warnings.add(
          Warning.Kind.OUTCOME_UNITS.saying(
              Text.format(
                  "Most outcomes%s in %s are several times larger or smaller than the forecasts, so nothing is learned from them and there is no verdict. Check the units: weekly totals cannot be scored against single days.",
                  target.isEmpty() ? "" : " of '" + target + "'", truth.source)));
    }
    return !differ;
  }

  /** Horizons read as days, all of which end before the next weekly round, may count weeks. */
  private static boolean mayCountWeeks(List<Task> tasks, HubConfig config, TargetData truth) {
    Task first = tasks.get(0);
    return !truth.hasTargetDates()
        && config.target(first).timeUnit().isEmpty()
        && truth.unitOf(first).equals(Period.ofDays(1))
        && tasks.stream().map(task -> task.referenceDate.getDayOfWeek()).distinct().count() == 1
        && tasks.stream().allMatch(task -> Numbers.parse(task.cell(Hubverse.HORIZON)) < 7);
  }

  /** Whether most outcomes are several times above what the models forecast, or most are below. */
  static boolean differInScale(List<Round.PastTask> past) {
    int above = 0;
    int below = 0;
    for (Round.PastTask known : past) {
      double median = typical(known.task(), 0.5);
      double outcome = known.outcome();
      if (median > 0 && outcome > 0) {
        above += outcome > Math.max(median * OTHER_SCALE, typical(known.task(), 0.75)) ? 1 : 0;
        below += outcome < Math.min(median / OTHER_SCALE, typical(known.task(), 0.25)) ? 1 : 0;
      }
    }
    return past.size() >= FEWEST_TASKS && Math.max(above, below) > 0.75 * past.size();
  }

  private static double typical(Task task, double level) {
    return Stats.quantileOfSorted(task.near(level), 0.5);
  }
}
