package io.hierstack.loo;

import io.hierstack.internal.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Puts a result's Pareto diagnostics into words. */
final class LooWarnings {
  /** From here on the threshold for k is at its ceiling, so more draws raise it no further. */
  private static final int AMPLE_DRAWS = 2200;

  /** The error of a density that rests on about ten effective draws. */
  private static final double NOISY = 0.3;

  private LooWarnings() {}

  static List<String> of(Loo loo, List<String> groups) {
    int[] rows = loo.unreliableRows();
    if (rows.length == 0) {
      return aboutNoise(loo);
    }
    if (loo.draws() < TailSmoother.FEWEST_DRAWS) {
      return List.of(
          Text.format(
              "With %s the importance weights can be neither smoothed nor checked, so the scores"
                  + " are unreliable. Take 1,000 draws or more.",
              Text.count(loo.draws(), "draw")));
    }
    return List.of(groups.isEmpty() ? aboutRows(loo, rows) : aboutGroups(loo, rows, groups));
  }

  /** A holdout density has no weights to check, yet may rest on a handful of draws. */
  private static List<String> aboutNoise(Loo loo) {
    List<Loo.Point> points = loo.points();
    int[] rows =
        IntStream.range(0, points.size()).filter(row -> points.get(row).mcse() > NOISY).toArray();
    if (rows.length == 0) {
      return List.of();
    }
    return List.of(
        Text.format(
            "The Monte Carlo error is above %s for %s. A score that rests on so few effective draws is imprecise: take more draws.",
            NOISY, listed(rows, points.size())));
  }

  private static String aboutRows(Loo loo, int[] rows) {
    double[] k = loo.paretoK();
    boolean curable = Arrays.stream(rows).allMatch(row -> k[row] <= Loo.kThreshold(AMPLE_DRAWS));
    return Text.format(
        "Pareto k is above %.2f for %s. Such scores are unreliable and probably too high. %s",
        loo.kThreshold(),
        listed(rows, k.length),
        curable
            ? Text.format("More draws, %,d or over, may be enough.", AMPLE_DRAWS)
            : "Refit without each such row for its exact score, use K-fold cross-validation, or make the model less sensitive to single observations.");
  }

  private static String listed(int[] rows, int total) {
    return Text.format(
        "%,d of %s (%s %s)",
        rows.length,
        Text.count(total, "observation"),
        rows.length == 1 ? "row" : "rows",
        Text.list(Arrays.stream(rows).mapToObj(row -> row + 1).toList()));
  }

  private static String aboutGroups(Loo loo, int[] rows, List<String> groups) {
    List<String> failed = Arrays.stream(rows).mapToObj(groups::get).distinct().toList();
    return Text.format(
        "Leave-one-group-out failed for %,d of %s (%s): Pareto k is above %.2f, so do not trust"
            + " their scores. Importance sampling seldom can remove a whole group, least of all"
            + " one with parameters of its own. Refit without each of these groups, or integrate"
            + " the group's parameters out of the log-likelihood.",
        failed.size(),
        Text.count(groups.stream().distinct().count(), "group"),
        Text.list(failed),
        loo.kThreshold());
  }
}
