package io.hierstack.experiments.election;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The data block of {@code stan/experiments/election.stan} for one forecast date. */
final class FullModelData {
  private final Map<String, Object> data = new LinkedHashMap<>();
  private final List<Poll> polls;

  private FullModelData(List<Poll> polls) {
    this.polls = polls;
  }

  /** The polls to forecast come last, in the order of {@link Forecaster#weekAfter}. */
  static Map<String, Object> of(Election election, LocalDate date) {
    int[] known = election.pollsWhere(poll -> poll.endedBy(date));
    int[] next = election.pollsWhere(poll -> poll.startsInWeekAfter(date));
    FullModelData block =
        new FullModelData(
            IntStream.concat(Arrays.stream(known), Arrays.stream(next))
                .mapToObj(election.polls()::get)
                .toList());
    block.data.put("known", known.length);
    block.addPolls();
    block.addPriors(election, date);
    return block.data;
  }

  private void addPolls() {
    data.put("polls", polls.size());
    data.put("area", polls.stream().mapToInt(poll -> poll.area() + 1).toArray());
    data.put("clinton", polls.stream().mapToInt(Poll::clinton).toArray());
    data.put("two_party", polls.stream().mapToInt(Poll::twoParty).toArray());
    data.put(
        "follows_non_response",
        polls.stream().mapToDouble(poll -> poll.followsNonResponse() ? 1 : 0).toArray());
    addFactor("pollster", Poll::pollster);
    addFactor("mode", Poll::mode);
    addFactor("population", Poll::population);
    List<Integer> daysLeft = addFactor("day", poll -> Election.daysLeft(poll.midDate()));
    data.put("days_left", daysLeft.stream().mapToDouble(days -> days).toArray());
  }

  /** Adds each poll's level, and under the plural their number; returns the levels, ascending. */
  private <T extends Comparable<T>> List<T> addFactor(String name, Function<Poll, T> level) {
    List<T> levels = polls.stream().map(level).distinct().sorted().toList();
    data.put(name, polls.stream().map(level).mapToInt(x -> levels.indexOf(x) + 1).toArray());
    data.put(name + "s", levels.size());
    return levels;
  }

  private void addPriors(Election election, LocalDate date) {
    States states = election.states();
    data.put("states", states.count());
    data.put("loadings", states.loadings().get2DData());
    data.put("state_covariance", states.covariance().get2DData());
    data.put("fundamentals", election.fundamentals().asOf(date));
    data.put("fundamentals_sd", Scales.fundamentalsError(date));
    data.put("daily_step_sd", Scales.DAILY_STEP);
    data.put("polling_bias_sd", Scales.POLLING_BIAS);
    data.put("pollster_sd", Scales.POLLSTER);
    data.put("mode_sd", Scales.MODE);
    data.put("population_sd", Scales.POPULATION);
    data.put("non_response_sd", Scales.NON_RESPONSE);
    data.put("poll_noise_sd", Scales.POLL_NOISE);
  }
}
