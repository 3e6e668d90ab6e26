package io.hierstack.experiments.election;

import java.time.LocalDate;
import java.util.List;

/**
 * One step of the backtest: weights are learned on a date and tried on the next seven days. A poll
 * still in the field on that date serves neither purpose. The study walks these steps itself, and
 * not by {@code Compare.backtest}, so as to save each one and keep the weights of every state.
 *
 * @param window for how many days after it ends a poll trains the weights
 */
record Week(Election election, LocalDate date, int window) {
  /** The first forecasts only gather densities to learn from. */
  private static final int WEEKS_OF_GATHERING = 2;

  /** The weeks that have polls both to learn from and to score. */
  static List<Week> all(Election election, int window) {
    return election.forecastDates().stream()
        .skip(WEEKS_OF_GATHERING)
        .map(date -> new Week(election, date, window))
        .filter(week -> week.training().length > 0 && week.test().length > 0)
        .toList();
  }

  int[] training() {
    LocalDate firstForecast = election.forecastDates().get(0);
    return election.statePollsWhere(
        poll ->
            poll.start().isAfter(firstForecast)
                && poll.endedBy(date)
                && !poll.endedBy(date.minusDays(window)));
  }

  int[] test() {
    return election.statePollsWhere(poll -> poll.startsInWeekAfter(date));
  }

  int[] trainingPollsByState() {
    int[] counts = new int[election.states().count()];
    for (int poll : training()) {
      counts[election.polls().get(poll).area()]++;
    }
    return counts;
  }
}
