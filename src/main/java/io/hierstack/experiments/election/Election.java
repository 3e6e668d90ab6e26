package io.hierstack.experiments.election;

import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * All that the candidate models learn from.
 *
 * @param polls kept in order of end date, so that those known on any day are the first so many
 * @param fundamentals each state's forecast of the result, on the logit scale
 * @param market closing values of the S&amp;P 500
 * @param firstPollDay the day from which polls count
 * @param identity changes whenever the data does
 */
record Election(
    States states,
    List<Poll> polls,
    Dated<double[]> fundamentals,
    Dated<Double> market,
    LocalDate firstPollDay,
    String identity) {
  static final LocalDate DAY = LocalDate.of(2016, 11, 8);

  /** From Monday 1 February this gives Friday 19 February, the authors' first forecast. */
  private static final int DAYS_BEFORE_FIRST_FORECAST = 18;

  /** About one standard deviation of the index in an ordinary year. */
  private static final double MARKET_UNIT = 0.05;

  Election {
    polls = polls.stream().sorted(Comparator.comparing(Poll::end)).toList();
  }

  static int daysLeft(LocalDate date) {
    return (int) ChronoUnit.DAYS.between(date, DAY);
  }

  /** The days on which the models are fitted, a week apart. */
  List<LocalDate> forecastDates() {
    return firstPollDay
        .plusDays(DAYS_BEFORE_FIRST_FORECAST)
        .datesUntil(DAY, Period.ofWeeks(1))
        .toList();
  }

  /** The market's rise up to a week before the poll starts, which its forecast can thus know. */
  double marketRise(Poll poll) {
    double base = market.asOf(firstPollDay.minusWeeks(1));
    return Math.log(market.asOf(poll.start().minusWeeks(1)) / base) / MARKET_UNIT;
  }

  int[] pollsWhere(Predicate<Poll> condition) {
    return IntStream.range(0, polls.size()).filter(i -> condition.test(polls.get(i))).toArray();
  }

  int[] statePollsWhere(Predicate<Poll> condition) {
    return pollsWhere(condition.and(poll -> poll.area() != states.nation()));
  }
}
