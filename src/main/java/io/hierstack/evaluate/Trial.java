package io.hierstack.evaluate;

import io.hierstack.StackingFit;
import io.hierstack.Weights;
import io.hierstack.draws.Diagnostics;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What is kept of one fit: its scores and weights on held-out rows, and its doubts. */
final class Trial {
  final double[] lpd;

  /** By row and model. */
  final double[][] weights;

  final int unseenRows;
  final Optional<Diagnostics> diagnostics;

  /** Those about the weight model; the sampler's and the table's are reported elsewhere. */
  final List<String> warnings;

  Trial(StackingFit fit, Table rows, LogDensities densities) {
    Weights predicted = fit.meanWeights(rows);
    lpd = predicted.stackedLpd(densities);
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
}
