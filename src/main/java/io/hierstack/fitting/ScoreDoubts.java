package io.hierstack.fitting;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Warnings that a fit's held-out score may flatter it. */
final class ScoreDoubts {
  private ScoreDoubts() {}

  static List<Warning> of(Fit fit) {
    if (fit.recipe().priorOnly) {
      return List.of();
    }
    List<Warning> warnings = new ArrayList<>();
    aboutParetoK(fit.training()).ifPresent(warnings::add);
    if (fit.recipe().group == null && fit.recipe().panel == null && fit.recipe().varies()) {
      UndeclaredGroups.find(fit).ifPresent(warnings::add);
    }
    fit.blending().map(Blending::warnings).ifPresent(warnings::addAll);
    return warnings;
  }

  private static Optional<Warning> aboutParetoK(Training training) {
    int[] rows = training.unreliableRows();
    if (rows.length == 0) {
      return Optional.empty();
    }
    String message =
        Text.format(
            "Pareto k is above %.2f in %s (%s), so the stacked elpd may be too high. The weights"
                + " are not affected. Check it with 'hierstack compare --folds 10'.",
            training.loo().kThreshold(),
            Text.count(rows.length, "row"),
            Text.list(IntStream.of(rows).mapToObj(row -> row + 1).toList()));
    return Optional.of(Warning.Kind.HIGH_PARETO_K.saying(message).inRows(rows));
  }
}
