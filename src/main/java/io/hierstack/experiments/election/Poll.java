package io.hierstack.experiments.election;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Set;

/**
 * One poll, reduced to its two-party count.
 *
 * @param area a state's index in {@link States}, or {@link States#nation()}
 * @param clinton respondents for Clinton: more than none, and fewer than {@code twoParty}
 */
record Poll(
    int area,
    String pollster,
    String mode,
    String population,
    LocalDate start,
    LocalDate end,
    int clinton,
    int twoParty) {
  private static final Set<String> WEIGHT_BY_PARTY =
      Set.of("ABC", "Washington Post", "Ipsos", "Pew", "YouGov", "NBC");

  /** The day whose support the poll measures; the earlier of two middle days. */
  LocalDate midDate() {
    return start.plusDays(ChronoUnit.DAYS.between(start, end) / 2);
  }

  /** Pollsters who weight by party are immune to swings in who answers the phone. */
  boolean followsNonResponse() {
    return !WEIGHT_BY_PARTY.contains(pollster);
  }

  double logit() {
    return Math.log((double) clinton / (twoParty - clinton));
  }

  /** The variance of {@link #logit()} in the normal approximation to the binomial. */
  double samplingVariance() {
    return 1.0 / clinton + 1.0 / (twoParty - clinton);
  }

  boolean endedBy(LocalDate date) {
    return !end.isAfter(date);
  }

  boolean startsInWeekAfter(LocalDate date) {
    return start.isAfter(date) && !start.isAfter(date.plusWeeks(1));
  }
}
