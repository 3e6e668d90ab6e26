package io.hierstack.hub;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Keeps one team's mistake out of the ensemble. Weights come from past skill, and so cannot know
 * that the best team's newest file is in the wrong units. Each forecast is therefore compared with
 * a plausible range, which spans the other teams' 90% intervals and the latest outcomes.
 */
final class Outliers {
  /** A forecast this many widths beyond the range is set aside, however small its weight. */
  private static final double WILD = 3;

  /** The more weight a team has, the nearer it must be, down to this many widths. */
  private static final double FAR = 1;

  /** Honest tails can be long, so this many widths are far, and nine times as many are wild. */
  private static final double FAR_TAIL = 5;

  /** Teams can be too sure of themselves, so a width is at least this share of the range's top. */
  private static final double NARROWEST = 0.25;

  /** Counts that differ by a few are never far apart. */
  private static final double FEW = 5;

  private static final int LATEST_OUTCOMES = 4;

  private Outliers() {}

  /** A round's tasks without their wild forecasts, given each task's weights. Some may be empty. */
  static List<Task> screen(
      List<Task> round, List<ToDoubleFunction<String>> weights, TargetData truth, Mentions named) {
    if (round.stream().flatMap(task -> task.models().stream()).distinct().count() < 2) {
      return round;
    }
    List<Task> sound = new ArrayList<>();
    Map<String, Integer> wildMinusSound = new HashMap<>();
    for (Task task : round) {
      Task kept = screen(task, weights.get(sound.size()), truth.history(task), named);
      sound.add(kept);
      task.models()
          .forEach(m -> wildMinusSound.merge(m, kept.models().contains(m) ? -1 : 1, Integer::sum));
    }
    // A file that is wild in most tasks is wrong in the rest too, where it shows less.
    wildMinusSound.values().removeIf(excess -> excess <= 0);
    sound.replaceAll(task -> task.without(wildMinusSound.keySet()));
    for (int i = 0; i < round.size(); i++) {
      Task aside = round.get(i).without(sound.get(i).models());
      aside.models().forEach(model -> named.add(Mentions.Fault.WILD, model, aside));
    }
    return sound;
  }

  /** One wild forecast can hide another, or pass its weight to it, so the rest are judged anew. */
  private static Task screen(
      Task task, ToDoubleFunction<String> weights, double[] outcomes, Mentions named) {
    List<String> wild =
        task.models().stream().filter(model -> isWild(model, task, weights, outcomes)).toList();
    if (wild.size() > 1 && wild.size() == task.forecasts.size()) {
      wild.forEach(model -> named.add(Mentions.Fault.ALL_WILD, model, task));
      return task;
    }
    return wild.isEmpty() ? task : screen(task.without(wild), weights, outcomes, named);
  }

  /** Compares with other teams only, as one team's models (team-model) may share a mistake. */
  private static boolean isWild(
      String model, Task task, ToDoubleFunction<String> weights, double[] outcomes) {
    String prefix = model.substring(0, model.indexOf('-') + 1);
    List<String> team = task.models().stream().filter(name -> name.startsWith(prefix)).toList();
    Task others = task.without(team.size() < task.forecasts.size() ? team : List.of(model));
    Forecast own = Objects.requireNonNull(task.forecasts.get(model));
    if (others.forecasts.isEmpty()) {
      // With no other team to compare with, allow a third to three times the recent outcomes.
      DoubleStream wide = Arrays.stream(outcomes).flatMap(y -> DoubleStream.of(y / 3, y * 3));
      return outcomes.length > 0 && distance(own, wide, outcomes) > WILD;
    }
    // The most extreme quarter is passed over, so that two mistakes cannot hide each other.
    int passed = (others.forecasts.size() + 1) / 4;
    DoubleStream range =
        DoubleStream.concat(
            Arrays.stream(outcomes).limit(LATEST_OUTCOMES),
            DoubleStream.of(
                others.near(0.05)[passed],
                others.near(0.95)[others.forecasts.size() - 1 - passed]));
    double othersShare =
        others.models().stream().mapToDouble(weights).sum()
            / (task.models().stream().mapToDouble(weights).sum() + Double.MIN_NORMAL);
    return distance(own, range, outcomes) > Math.max(FAR, WILD * othersShare);
  }

  /** How far the forecast lies beyond the range of the plausible values, in widths of it. */
  private static double distance(Forecast own, DoubleStream plausible, double[] outcomes) {
    double[] range = plausible.sorted().toArray();
    double low = range[0];
    double high = range[range.length - 1];
    boolean counts =
        Arrays.stream(outcomes.length > 0 ? outcomes : range).allMatch(y -> y % 1 == 0);
    double few = counts || low == high ? FEW : 0;
    double width = Math.max(Math.max(high - low, NARROWEST * high), few);
    double median = own.near(0.5);
    double tail = Math.max(0, Math.max(own.near(1) - high, low - own.near(0))) / width;
    // A wide range would hide a median near zero, so half its lower end counts as one width.
    double offset = few + width / 20;
    double ratio = low < 0 || median < 0 ? 1 : (low + offset) / (median + offset);
    return Math.max(
        Math.max(Math.max(median - high, low - median) / width, Math.sqrt(tail / FAR_TAIL)),
        ratio - 1);
  }
}
