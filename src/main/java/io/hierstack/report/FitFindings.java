package io.hierstack.report;

import io.hierstack.StackingFit;
import io.hierstack.draws.Diagnostics;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A fit's conclusions, in sentences that claim no more than its figures show. */
final class FitFindings {
  private static final int MOST_INPUTS_TOLD = 4;

  private FitFindings() {}

  /**
   * The findings, most important first.
   *
   * @param byInput where each model leads, for each input in turn
   */
  static List<String> of(FitView view, List<String> byInput) {
    StackingFit fit = view.fit;
    List<String> findings = new ArrayList<>();
    // Someone who gave predictions meets the Bayesian checks here only if they fail.
    boolean plain = fit.leaderboard().isPresent();
    if (fit.isPriorOnly()) {
      findings.add(
          "This fit ignored the log densities. It shows what the prior allows the weights to do,"
              + " and says nothing about which model is good. Only the constant weights, drawn for reference, come from the data.");
    } else {
      findings.add(leaders(view));
      boolean unconfirmed = view.varies() && fit.verdict().answer() != Answer.YES;
      findings.add(
          (plain ? "Did the weights help? " + fit.verdict() : verdict(fit.verdict()))
              + (unconfirmed ? " The patterns below may not hold in new data." : ""));
      findings.addAll(byInput.subList(0, Math.min(MOST_INPUTS_TOLD, byInput.size())));
      if (!plain && !fit.idleModels().models().isEmpty()) {
        findings.add(fit.idleModels().toString());
      }
      fit.priorSensitivity()
          .filter(prior -> !plain || prior.restsOnPrior())
          .ifPresent(prior -> findings.add(prior.toString()));
    }
    // A sampler in trouble casts doubt on everything else, so then it comes first.
    fit.diagnostics()
        .filter(checks -> !plain || !checks.warnings().isEmpty())
        .ifPresent(
            checks ->
                findings.add(checks.warnings().isEmpty() ? findings.size() : 0, sampler(checks)));
    return findings;
  }

  /** The share of the training rows in which this model has the largest weight. */
  private static double leadingShare(FitView view, int model) {
    return IntStream.range(0, view.rowWeights.length)
        .filter(row -> Stats.argMax(view.weightsIn(row)) == model)
        .mapToDouble(row -> view.rowWeights[row] / view.rowWeights.length)
        .sum();
  }

  private static String leaders(FitView view) {
    int[] order = Picks.descending(view.averageWeights);
    String first = view.quoted(order[0]);
    String second = view.quoted(order[1]);
    String firstWeight = Text.fixed(view.averageWeights[order[0]], 2);
    String secondWeight = Text.fixed(view.averageWeights[order[1]], 2);
    String weight = view.varies() ? "average weight" : "weight";
    if (view.averageWeights[order[0]] > 0.995) {
      return "Model " + first + " takes all the weight, to two decimals.";
    }
    if (firstWeight.equals(secondWeight)) {
      return Text.format(
          "Models %s and %s are level, with the largest %s of %s.",
          first, second, weight, firstWeight);
    }
    return Text.format(
        "Model %s has the largest %s, %s, ahead of %s with %s.%s",
        first,
        weight,
        firstWeight,
        second,
        secondWeight,
        view.varies()
            ? " It leads in " + Text.percent(leadingShare(view, order[0])) + " of the rows."
            : " The weights are the same in every row.");
  }

  private static String verdict(Verdict verdict) {
    String figures =
        verdict.comparisons().stream()
            .filter(gain -> Double.isFinite(gain.se()))
            .map(
                gain ->
                    (gain.difference() >= 0.005 ? "+" : "")
                        + Text.withSe(gain.difference(), gain.se())
                        + " against "
                        + gain.rival())
            .collect(Collectors.joining(", and "));
    return "Did it help? "
        + verdict
        + (figures.isEmpty() ? "" : " The difference in elpd is " + figures + ".");
  }

  private static String sampler(Diagnostics sampler) {
    return sampler.warnings().isEmpty()
        ? "The sampler passed its checks: " + sampler.inBrief()
        : "The sampler did not pass every check, so read the warnings first: " + sampler.inBrief();
  }
}
