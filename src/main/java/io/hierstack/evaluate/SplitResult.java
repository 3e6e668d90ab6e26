package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.common.Warning;
import io.hierstack.draws.Diagnostics;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.LogDensities;
import io.hierstack.verdict.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What is kept of one method on one split: its scores and weights on held-out rows, its doubts. */
final class SplitResult {
  final double[] lpd;

  /** The same for the fit's model with no terms; empty unless it is hierarchical and has some. */
  final double[] withoutTerms;

  /** By row and model. */
  final double[][] weights;

  final Checks checks;
  final int unseenRows;
  final double rhat;
  final List<Warning> samplerWarnings;

  /** Those about the weight model; the sampler's and the table's are reported elsewhere. */
  final List<Warning> warnings = new ArrayList<>();

  SplitResult(Entry entry, PreparedSplit stage) {
    boolean selects = entry.method() == Method.POINTWISE_SELECTION;
    Fitter.Fitted fitted =
        stage.fit(selects ? Method.HIERARCHICAL : entry.method(), entry.formula());
    StackingFit fit = fitted.fit();
    Weights mean = fit.meanWeights(stage.rows);
    Weights predicted = selects ? mean.pointwiseSelection() : mean;
    lpd = predicted.stackedLpd(stage.densities);
    withoutTerms =
        entry.method() == Method.HIERARCHICAL && !entry.formula().terms().isEmpty()
            ? fit.withoutTerms().meanWeights(stage.rows).stackedLpd(stage.densities)
            : new double[0];
    weights = byRow(lpd.length, predicted::row);
    checks = stage.check(weights, lpd);
    unseenRows = predicted.unseenRows().length;
    double ofParameters = fit.diagnostics().map(Diagnostics::maxRhat).orElse(1.0);
    // The fit's own verdict knows whether bad mixing reaches the stack's densities.
    rhat =
        ofParameters > Fitter.HIGHEST_RHAT && fit.verdict().answer() != Answer.WITHHELD
            ? 1
            : ofParameters;
    samplerWarnings = fitted.samplerWarnings();
    warnings.addAll(fit.fittingWarnings());
    warnings.removeAll(fit.trainingDensities().typedWarnings());
    warnings.removeAll(fit.diagnostics().map(Diagnostics::typedWarnings).orElse(List.of()));
  }

  /** One model alone. Where it is missing, the equal mixture of the others stands in for it. */
  SplitResult(int model, PreparedSplit stage) {
    LogDensities densities = stage.densities;
    lpd =
        IntStream.range(0, densities.rowCount())
            .mapToDouble(row -> densities.get(row, model))
            .toArray();
    withoutTerms = new double[0];
    weights = byRow(lpd.length, row -> alone(model, row, densities));
    checks = stage.check(weights, lpd);
    unseenRows = 0;
    rhat = 1;
    samplerWarnings = List.of();
  }

  /** The values of all trials, end to end. */
  static double[] join(List<SplitResult> trials, Function<SplitResult, double[]> values) {
    return trials.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Neighbours with the same weights share one array. */
  private static double[][] byRow(int rows, IntFunction<double[]> weightsOfRow) {
    double[][] weights = new double[rows][];
    for (int row = 0; row < rows; row++) {
      double[] next = weightsOfRow.apply(row);
      weights[row] = row > 0 && Arrays.equals(next, weights[row - 1]) ? weights[row - 1] : next;
    }
    return weights;
  }

  private static double[] alone(int model, int row, LogDensities densities) {
    double[] used = new double[densities.models().size()];
    boolean present = densities.isPresent(row, model);
    Arrays.setAll(used, k -> (present ? k == model : densities.isPresent(row, k)) ? 1 : 0);
    double count = Stats.sum(used);
    Arrays.setAll(used, k -> used[k] / count);
    return used;
  }
}
