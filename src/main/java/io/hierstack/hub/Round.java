package io.hierstack.hub;

import io.hierstack.evaluate.Backtest;
import io.hierstack.predictive.Support;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One target's tasks on one reference date, and all that could be known of its past by then. */
final class Round {
  /** Older rounds say little of today's models, and a hub may have years of them. */
  private static final int ROUNDS_REMEMBERED = 12;

  /** In rounds. The best models change as an epidemic turns. */
  private static final double HALF_LIFE = 2;

  /** Every average includes this many neutral rounds, so that a few tasks cannot dominate it. */
  static final double PRIOR_ROUNDS = 0.5;

  /**
   * An earlier task whose outcome is known.
   *
   * @param weight 1 if the outcome is new in this round, and less as it ages
   */
  record PastTask(Task task, double outcome, double weight) {}

  final LocalDate date;
  final List<Task> tasks;
  final List<PastTask> past;

  /** The quantile levels that most of this round's forecasts have. */
  final double[] levels;

  final Support support;

  private Round(
      LocalDate date, List<Task> tasks, List<PastTask> known, TargetData truth, HubConfig config) {
    this.date = date;
    this.tasks = tasks;
    past = OutcomeChecks.differInScale(known) ? List.of() : known;
    List<List<Double>> offered =
        tasks.stream()
            .flatMap(task -> task.forecasts.values().stream())
            .map(Forecast::levels)
            .toList();
    levels = Hubverse.commonest(offered).stream().mapToDouble(level -> level).toArray();
    double[] outcomes = truth.outcomes(tasks.get(0).target(), date).toArray();
    support = support(outcomes, config.target(tasks.get(0)).whole());
  }

  /** The rounds of one target's tasks, in time order. */
  static List<Round> of(List<Task> tasks, TargetData truth, HubConfig config) {
    List<LocalDate> dates =
        tasks.stream().map(task -> task.referenceDate).distinct().sorted().toList();
    List<Task> dated = tasks.stream().filter(task -> truth.dateOf(task).isPresent()).toList();
    double[] made = dated.stream().mapToDouble(task -> dates.indexOf(task.referenceDate)).toArray();
    double[] due =
        dated.stream()
            .mapToDouble(task -> lastRoundBy(truth.dateOf(task).orElseThrow(), dates))
            .toArray();
    Table timeline = Table.builder().add("made", made).add("due", due).build();
    Backtest plan = Backtest.every(1, "made").knownAt("due").window(ROUNDS_REMEMBERED);

    List<Round> rounds = new ArrayList<>();
    for (LocalDate today : dates) {
      int number = rounds.size();
      List<PastTask> known = new ArrayList<>();
      for (int row : plan.trainingRows(timeline, number)) {
        Task task = dated.get(row);
        double weight = Math.pow(0.5, (number - 1 - due[row]) / HALF_LIFE);
        truth
            .outcome(task, today)
            .ifPresent(outcome -> known.add(new PastTask(task, outcome, weight)));
      }
      List<Task> own = tasks.stream().filter(task -> task.referenceDate.equals(today)).toList();
      rounds.add(new Round(today, own, known, truth, config));
    }
    return rounds;
  }

  private static long lastRoundBy(LocalDate day, List<LocalDate> dates) {
    return dates.stream().filter(date -> !date.isAfter(day)).count() - 1;
  }

  /** Zero is a bound unless an outcome so far, or most forecasts of some task, went below it. */
  private Support support(double[] outcomes, boolean askedWhole) {
    boolean oneModel = tasks.stream().allMatch(task -> task.forecasts.size() == 1);
    boolean signed =
        Arrays.stream(outcomes).anyMatch(outcome -> outcome < 0)
            || tasks.stream()
                .map(task -> task.near(0))
                .anyMatch(lows -> (lows.length > 1 || oneModel) && lows[lows.length / 2] < 0);
    boolean whole = outcomes.length > 0 && Arrays.stream(outcomes).allMatch(y -> y % 1 == 0);
    return new Support(signed ? Double.NEGATIVE_INFINITY : 0, askedWhole || (whole && !signed));
  }
}
