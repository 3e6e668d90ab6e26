package io.hierstack.experiments.election;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The eight models in the paper's order, each as the parts that it adds up. */
enum PollModel {
  FUNDAMENTALS(EnumSet.of(Part.FUNDAMENTALS_MEAN, Part.AREA_OFFSET)),
  FULL(fullWithout()),
  NO_FUNDAMENTALS(fullWithout(Part.FUNDAMENTALS_MEAN)),
  AR2_WALK(fullWith(Part.SECOND_LAG)),
  POLLSTER_ONLY(fullWithout(Part.MODE, Part.POPULATION, Part.NON_RESPONSE)),
  STOCK_MARKET(fullWith(Part.MARKET)),
  NO_ADJUSTMENTS(fullWithout(Part.POLLSTER, Part.MODE, Part.POPULATION, Part.NON_RESPONSE)),
  INDEPENDENT_STATES(fullWithout(Part.STATE_CORRELATION));

  /** One ingredient of a poll's logit. */
  enum Part {
    /** Support on election day is centred on the fundamentals, not on one half. */
    FUNDAMENTALS_MEAN,
    /** Support is uncertain on election day, and walks backwards from there. */
    WALK,
    STATE_CORRELATION,
    POLLSTER,
    MODE,
    POPULATION,
    NON_RESPONSE,
    POLLING_BIAS,
    POLL_NOISE,
    /** Each step of the walk starts from the mean of the last two days. */
    SECOND_LAG,
    MARKET,
    /** A constant for each state, and one for the nation. */
    AREA_OFFSET
  }

  @SuppressWarnings("ImmutableEnumChecker") // Set.copyOf is unmodifiable.
  private final Set<Part> parts;

  PollModel(Set<Part> parts) {
    this.parts = Set.copyOf(parts);
  }

  boolean has(Part part) {
    return parts.contains(part);
  }

  /** The place in arrays with one entry for each model. */
  int index() {
    return List.of(values()).indexOf(this);
  }

  /** The name in tables. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String label() {
    return (index() + 1) + ". " + key().replace('_', ' ');
  }

  static List<String> keys() {
    return Arrays.stream(values()).map(PollModel::key).toList();
  }

  private static Set<Part> fullWithout(Part... dropped) {
    Set<Part> parts =
        EnumSet.complementOf(EnumSet.of(Part.SECOND_LAG, Part.MARKET, Part.AREA_OFFSET));
    parts.removeAll(Set.of(dropped));
    return parts;
  }

  private static Set<Part> fullWith(Part added) {
    Set<Part> parts = fullWithout();
    parts.add(added);
    return parts;
  }
}
