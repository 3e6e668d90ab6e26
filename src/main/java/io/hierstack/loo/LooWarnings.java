package io.hierstack.loo;

import io.hierstack.common.Warning;
import io.hierstack.internal.diagnostics.TailSmoother;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Puts a result's Pareto diagnostics into words. */
final class LooWarnings {

  /** From here on the threshold for k is at its ceiling, so more draws raise it no further. */
  private static final int AMPLE_DRAWS = 2200;

  /** The error of a density that rests on about ten effective draws. */
  private static final double NOISY = 0.3;

  private static final String REFIT =
      "Refit without each such row and give its score to --exact, give the fits of K-fold"
          + " cross-validation to --folds, or make the model less sensitive to single observations.";

  private static final String INTEGRATE =
      " Or, if a group has parameters of its own, save one"
          + " log-likelihood for each group: the joint density of all its rows, with those"
          + " parameters integrated out. Do not integrate row by row, which treats a group's rows"
          + " as independent.";

  private final Loo loo;
  private final double[] k;
  private final List<Warning> found = new ArrayList<>();

  private LooWarnings(Loo loo) {
    this.loo = loo;
    this.k = loo.paretoK();
  }

  static List<Warning> of(Loo loo, List<String> groups) {
    LooWarnings warnings = new LooWarnings(loo);
    int[] rows = loo.unreliableRows();
    if (rows.length == 0) {
      warnings.aboutNoise();
    } else if (loo.draws() > 0 && loo.draws() < TailSmoother.FEWEST_DRAWS) {
      warnings.aboutFewDraws(rows);
    } else if (groups.isEmpty()) {
      warnings.aboutRows(rows);
    } else {
      warnings.aboutGroups(rows, groups);
    }
    warnings.aboutHarmlessTies();
    return List.copyOf(warnings.found);
  }

  /** A holdout density has no weights to check, yet may rest on a handful of draws. */
  private void aboutNoise() {
    add(
        Warning.Kind.HIGH_MCSE,
        rowsWhere(row -> loo.points().get(row).mcse() > NOISY),
        "The Monte Carlo error is above " + NOISY + " for %s. %s",
        "A score that rests on so few effective draws is imprecise: take more draws.");
  }

  private void aboutFewDraws(int[] rows) {
    String message =
        Text.format(
            "With %s the importance weights can be neither smoothed nor checked, so the scores"
                + " are unreliable. Take 1,000 draws or more.",
            Text.count(loo.draws(), "draw"));
    found.add(Warning.Kind.FEW_DRAWS.saying(message).inRows(rows));
  }

  private void aboutRows(int[] rows) {
    int[] high = Arrays.stream(rows).filter(row -> Double.isFinite(k[row])).toArray();
    boolean curable = Arrays.stream(high).allMatch(row -> k[row] <= Loo.kThreshold(AMPLE_DRAWS));
    add(
        Warning.Kind.HIGH_PARETO_K,
        high,
        Text.format("Pareto k is above %.2f", loo.kThreshold())
            + " for %s. Such scores are unreliable and probably too high. %s",
        curable ? Text.format("More draws, %,d or over, may be enough.", AMPLE_DRAWS) : REFIT);
    add(
        Warning.Kind.NO_PARETO_K,
        Arrays.stream(rows).filter(row -> !Double.isFinite(k[row])).toArray(),
        "Pareto k could not be estimated for %s: the largest importance ratios are tied, or too far"
            + " apart, and are left unsmoothed. A few draws carry these scores, so they may be too"
            + " high. %s",
        REFIT);
  }

  private void aboutHarmlessTies() {
    add(
        Warning.Kind.TIED_TAIL,
        rowsWhere(loo::isHarmlessTie),
        "Pareto k could not be estimated for %s, because the tail of the importance ratios is"
            + " tied, as when a likelihood takes few values. %s",
        "The ratios vary little, so these scores are sound as they are.");
  }

  private void aboutGroups(int[] rows, List<String> groups) {
    List<String> failed = Arrays.stream(rows).mapToObj(groups::get).distinct().toList();
    String message =
        Text.format(
            "Leave-one-group-out failed for %,d of %s (%s): Pareto k is above %.2f, so do not"
                + " trust their scores. Refit without each group, or each fold of groups, and"
                + " give those draws to --folds.%s",
            failed.size(),
            Text.count(groups.stream().distinct().count(), "group"),
            Text.list(failed),
            loo.kThreshold(),
            groups.stream().distinct().count() < groups.size() ? INTEGRATE : "");
    found.add(Warning.Kind.HIGH_PARETO_K.saying(message).inRows(rows));
  }

  private int[] rowsWhere(IntPredicate test) {
    return IntStream.range(0, k.length).filter(test).toArray();
  }

  /** The template takes the list of rows, then the advice. With no rows there is no warning. */
  private void add(Warning.Kind kind, int[] rows, String template, String advice) {
    if (rows.length > 0) {
      String listed =
          Text.format(
              "%,d of %s (%s %s)",
              rows.length,
              Text.count(k.length, "observation"),
              rows.length == 1 ? "row" : "rows",
              Text.list(Arrays.stream(rows).mapToObj(row -> row + 1).toList()));
      found.add(kind.saying(template, listed, advice).inRows(rows));
    }
  }
}
