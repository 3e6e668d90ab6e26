package io.hierstack.draws;

import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which observation each element of a variable is: its indices, coordinates or column name.
 * Immutable. {@link Pairing} matches them between models.
 */
public final class Observations {
  /** Stands for the axis of labels that are columns' names. */
  static final String LABEL = "label";

  private static final Pattern MOMENT =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:\\d\\d)(?::00(?:\\.0+)?)?(.*?)(Z|\\+00:00)?");

  /** For each observation, its label along each axis. A scalar has no axes. */
  private final List<List<String>> tuples;

  /** The axes' names; empty where the file gives none. */
  private final List<String> axes;

  /** Whether the labels are a variable's indices, as in log_lik[3], and not names. */
  private final boolean indexed;

  private final Lazy<Boolean> complete = new Lazy<>(this::hasEveryCombination);

  private Observations(List<List<String>> tuples, List<String> axes, boolean indexed) {
    this.tuples = tuples;
    this.axes = axes;
    this.indexed = indexed;
  }

  /** Observations that are known only by their position. */
  public static Observations unlabelled(int count) {
    return ofGrid(List.of(counting(1, count)), false);
  }

  /** Observations that each have one label, in this order. */
  public static Observations labelled(List<String> labels) {
    return ofTuples(labels.stream().map(List::of).toList(), false);
  }

  /** Tuples of unequal lengths are joined into single labels. */
  static Observations ofTuples(List<List<String>> tuples, boolean indexed) {
    int rank = tuples.isEmpty() ? 1 : tuples.get(0).size();
    if (tuples.stream().anyMatch(tuple -> tuple.size() != rank)) {
      return ofTuples(tuples.stream().map(t -> List.of(String.join(",", t))).toList(), indexed);
    }
    return new Observations(
        List.copyOf(tuples), Collections.nCopies(rank, indexed ? "" : LABEL), indexed);
  }

  /** Every combination of these labels along each axis. */
  static Observations ofGrid(List<List<String>> levels, boolean firstFastest) {
    List<List<String>> tuples = List.of(List.of());
    for (List<String> own : levels) {
      List<List<String>> longer = new ArrayList<>();
      for (int i = 0; i < tuples.size() * own.size(); i++) {
        List<String> tuple =
            new ArrayList<>(tuples.get(firstFastest ? i % tuples.size() : i / own.size()));
        tuple.add(own.get(firstFastest ? i / tuples.size() : i % own.size()));
        longer.add(List.copyOf(tuple));
      }
      tuples = longer;
    }
    return new Observations(tuples, Collections.nCopies(levels.size(), ""), false);
  }

  static List<String> counting(int first, int count) {
    return IntStream.range(first, first + count).mapToObj(Integer::toString).toList();
  }

  /** The number of observations. */
  public int size() {
    return tuples.size();
  }

  /** Each one's label; along several axes, the labels with commas between them. */
  public List<String> labels() {
    return tuples.stream().map(tuple -> String.join(",", tuple)).toList();
  }

  /** Whether the labels say more than the positions: they are names or ids, not indices. */
  public boolean isLabelled() {
    return !indexed && (!isCounting() || (rank() > 1 && !axes.contains("")));
  }

  /** A column of labels for each axis, under the axis's name if it has one. */
  public Table toTable() {
    Table.Builder table = Table.builder();
    for (int axis = 0; axis < rank(); axis++) {
      String name = axes.get(axis);
      if (name.isEmpty() || Collections.frequency(axes, name) > 1) {
        name = rank() == 1 ? LABEL : LABEL + (axis + 1);
      }
      table.add(name, along(axis).toArray(String[]::new));
    }
    return table.build();
  }

  @Override
  public String toString() {
    if (rank() < 2) {
      return "a vector of " + Text.count(size(), "observation");
    }
    boolean firstFastest = size() > 1 && !tuples.get(0).get(0).equals(tuples.get(1).get(0));
    return Text.format(
        "a %s %s, flattened %s",
        IntStream.range(0, rank())
            .mapToObj(axis -> Integer.toString(new HashSet<>(along(axis)).size()))
            .collect(Collectors.joining(" x ")),
        rank() == 2 ? "matrix" : "array",
        firstFastest
            ? "column by column (the first index fastest)"
            : "row by row (the last index fastest)");
  }

  Observations withAxes(List<String> names) {
    return new Observations(tuples, List.copyOf(names), indexed);
  }

  Observations reordered(int[] order) {
    return new Observations(IntStream.of(order).mapToObj(tuples::get).toList(), axes, indexed);
  }

  /** With each label replaced by its place along its axis. */
  Observations asPositions() {
    List<Map<String, String>> places =
        axes.stream().<Map<String, String>>map(axis -> new HashMap<>()).toList();
    List<List<String>> numbered = new ArrayList<>();
    for (List<String> tuple : tuples) {
      List<String> own = new ArrayList<>();
      for (Map<String, String> place : places) {
        own.add(place.computeIfAbsent(tuple.get(own.size()), next -> String.valueOf(place.size())));
      }
      numbered.add(own);
    }
    return ofTuples(numbered, true);
  }

  int rank() {
    return axes.size();
  }

  List<String> axes() {
    return axes;
  }

  boolean isIndexed() {
    return indexed;
  }

  List<String> along(int axis) {
    return tuples.stream().map(tuple -> tuple.get(axis)).toList();
  }

  /** The name of each one's column in a file of draws. */
  List<String> elementsOf(String variable) {
    return tuples.stream().map(tuple -> ColumnNames.element(variable, tuple)).toList();
  }

  /** Whether they are every combination of indices from 0 or 1, in whatever order. */
  boolean isComplete() {
    return complete.get();
  }

  private boolean hasEveryCombination() {
    double combinations = 1;
    for (int axis = 0; axis < rank(); axis++) {
      combinations *= range(axis).map(r -> r.getMax() - r.getMin() + 1).orElse(0);
    }
    return combinations == size() && new HashSet<>(tuples).size() == size();
  }

  /** Whether they are complete and, if a vector, in order. */
  boolean isCounting() {
    return isComplete()
        && (rank() != 1 || along(0).equals(counting(Integer.parseInt(along(0).get(0)), size())));
  }

  /**
   * The labels in a spelling that equals the other's for the same observation. An axis that counts
   * from 0 in one and from 1 in the other is shifted.
   */
  List<List<String>> keysLike(Observations other) {
    List<List<String>> columns = new ArrayList<>();
    for (int axis = 0; axis < rank(); axis++) {
      Optional<IntSummaryStatistics> own = range(axis);
      Optional<IntSummaryStatistics> theirs = other.range(axis);
      int shift =
          own.isPresent() && theirs.isPresent() ? theirs.get().getMin() - own.get().getMin() : 0;
      Map<String, String> spelled = new HashMap<>();
      columns.add(
          along(axis).stream()
              .map(label -> shift == 0 ? label : Integer.toString(Integer.parseInt(label) + shift))
              .map(label -> spelled.computeIfAbsent(label, Observations::spelled))
              .toList());
    }
    return IntStream.range(0, size())
        .mapToObj(i -> columns.stream().map(column -> column.get(i)).toList())
        .toList();
  }

  /** One spelling for a label that writers spell in several ways: a number, or a time. */
  static String spelled(String label) {
    Matcher moment = MOMENT.matcher(label);
    if (!moment.matches()) {
      return Levels.canonical(label);
    }
    String time = moment.group(2) + moment.group(3);
    return time.equals("00:00") ? moment.group(1) : moment.group(1) + " " + time;
  }

  /** The range of an axis's labels, if they are all the whole numbers from 0 or 1 to the last. */
  private Optional<IntSummaryStatistics> range(int axis) {
    HashSet<String> levels = new HashSet<>(along(axis));
    if (!levels.stream().allMatch(ColumnNames::isIndex)) {
      return Optional.empty();
    }
    return Optional.of(levels.stream().mapToInt(Integer::parseInt).summaryStatistics())
        .filter(r -> r.getMin() <= 1 && r.getMax() - r.getMin() + 1 == levels.size());
  }
}
