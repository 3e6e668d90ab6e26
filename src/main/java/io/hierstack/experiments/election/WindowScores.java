package io.hierstack.experiments.election;

import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.SamplerHealth;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The backtest's outcome for one length of training window. */
final class WindowScores {
  private final List<WeekFit> fits;
  private final List<PollScore> polls = new ArrayList<>();
  private final int[] pollsByState;

  /** The fits are in order of date, and there is at least one. */
  WindowScores(List<WeekFit> fits, HeldOutDensities densities) {
    this.fits = List.copyOf(fits);
    Election election = fits.get(0).week().election();
    this.pollsByState = new int[election.states().count()];
    for (WeekFit fit : fits) {
      for (int index : fit.week().test()) {
        Poll poll = election.polls().get(index);
        polls.add(new PollScore(poll, fit, densities.ofPoll(index)));
        pollsByState[poll.area()]++;
      }
    }
  }

  int window() {
    return fits.get(0).week().window();
  }

  String label() {
    return window() + "-day window";
  }

  List<String> states() {
    return fits.get(0).week().election().states().names();
  }

  /** How many of a state's polls were scored. */
  int pollsIn(int state) {
    return pollsByState[state];
  }

  int[] statesByPolls() {
    return polledInRisingOrder(pollsByState);
  }

  /** The states that have polls, those with the fewest first. */
  static int[] polledInRisingOrder(int[] pollsByState) {
    return IntStream.range(0, pollsByState.length)
        .filter(state -> pollsByState[state] > 0)
        .boxed()
        .sorted(Comparator.comparingInt(state -> pollsByState[state]))
        .mapToInt(state -> state)
        .toArray();
  }

  List<WeekFit> fits() {
    return fits;
  }

  List<PollScore> polls() {
    return List.copyOf(polls);
  }

  SamplerHealth health(PollMethod sampled) {
    return new SamplerHealth(
        sampled.label() + ", " + label(),
        fits.stream().map(fit -> fit.diagnostics(sampled)).toList());
  }

  /** The first forecast date of {@link Subset#LATE}. */
  LocalDate halfway() {
    return fits.get(fits.size() / 2).week().date();
  }

  Optional<Estimate> mean(Subset subset, ToDoubleFunction<PollScore> measure) {
    return Estimate.ofClusters(byWeek(membership(subset), measure).values());
  }

  long count(Subset subset) {
    return polls.stream().filter(membership(subset)).count();
  }

  /** A measure of each poll, under its forecast date, in order of date. */
  Map<LocalDate, double[]> byWeek(
      Predicate<PollScore> wanted, ToDoubleFunction<PollScore> measure) {
    Map<LocalDate, double[]> values = new TreeMap<>();
    polls.stream()
        .filter(wanted)
        .collect(Collectors.groupingBy(PollScore::forecastDate))
        .forEach((date, week) -> values.put(date, week.stream().mapToDouble(measure).toArray()));
    return values;
  }

  private Predicate<PollScore> membership(Subset subset) {
    return switch (subset) {
      case ALL -> score -> true;
      case EARLY -> score -> score.forecastDate().isBefore(halfway());
      case LATE -> score -> !score.forecastDate().isBefore(halfway());
      case FEW_POLLS, SOME_POLLS, MANY_POLLS ->
          score -> Subset.ofState(pollsByState[score.poll().area()]) == subset;
    };
  }
}
