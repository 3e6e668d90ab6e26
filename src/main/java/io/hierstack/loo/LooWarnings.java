package io.hierstack.loo;

import io.hierstack.internal.Text;
import java.util.Arrays;
import java.util.List;

/** Puts a result's Pareto diagnostics into words. */
final class LooWarnings {
  /** From here on the threshold for k is at its ceiling, so more draws raise it no further. */
  private static final int AMPLE_DRAWS = 2200;

  private LooWarnings() {}

  static List<String> of(Loo loo, List<String> groups) {
    int[] rows = loo.unreliableRows();
    if (rows.length == 0) {
      return List.of();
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

  private static String aboutRows(Loo loo, int[] rows) {
    double[] k = loo.paretoK();
    long curable = Arrays.stream(rows).filter(row -> k[row] <= Loo.kThreshold(AMPLE_DRAWS)).count();
    return Text.format(
        "Pareto k is above %.2f for %,d of %s (%s %s), whose scores are unreliable and probably"
            + " too high. %s",
        loo.kThreshold(),
        rows.length,
        Text.count(k.length, "observation"),
        rows.length == 1 ? "row" : "rows",
        Text.list(Arrays.stream(rows).mapToObj(row -> row + 1).toList()),
        curable == rows.length
            ? Text.format("More draws, %,d or over, may be enough.", AMPLE_DRAWS)
            : "Refit without each of them for exact scores, use K-fold cross-validation, or make"
                + " the model less sensitive to single observations.");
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
