package io.hierstack.evaluate;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.draws.Diagnostics;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** What is kept of one fit: its scores and weights on held-out rows, and its doubts. */
final class Trial {
  final double[] lpd;

  /** The same for the fit's model with no terms; empty unless it is hierarchical and has some. */
  final double[] withoutTerms;

  /** By row and model. */
  final double[][] weights;

  final int unseenRows;
  final Optional<Diagnostics> diagnostics;

  /** Those about the weight model; the sampler's and the table's are reported elsewhere. */
  final List<String> warnings;

  Trial(Stacking training, Table rows, LogDensities densities) {
    StackingFit fit = training.fit();
    Weights predicted = fit.meanWeights(rows);
    lpd = predicted.stackedLpd(densities);
    boolean varies = fit.method() == Method.HIERARCHICAL && !training.formula().terms().isEmpty();
    withoutTerms =
        varies ? fit.withoutTerms().meanWeights(rows).stackedLpd(densities) : new double[0];
    weights = new double[rows.rowCount()][];
    for (int row = 0; row < weights.length; row++) {
      double[] next = predicted.row(row);
      weights[row] = row > 0 && Arrays.equals(next, weights[row - 1]) ? weights[row - 1] : next;
    }
    unseenRows = predicted.unseenRows().length;
    diagnostics = fit.diagnostics();
    warnings = new ArrayList<>(fit.warnings());
    warnings.removeAll(fit.trainingDensities().warnings());
    warnings.removeAll(diagnostics.map(Diagnostics::warnings).orElse(List.of()));
  }

  /** The values of all trials, end to end. */
  static double[] join(List<Trial> trials, Function<Trial, double[]> values) {
    return trials.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
  }

  double rhat() {
    return diagnostics.map(Diagnostics::maxRhat).orElse(1.0);
  }
}
