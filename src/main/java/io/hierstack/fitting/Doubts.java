package io.hierstack.fitting;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.CellBasis;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Warnings that only a fitted model can give. */
public final class Doubts {
  private Doubts() {}

  /** Checks each approximate process against the length scales that it found. */
  static List<String> aboutApproximations(WeightModel model, Draws draws) {
    List<String> warnings = new ArrayList<>();
    for (Component term : model.components()) {
      if (!(term.basis() instanceof HilbertBasis basis)) {
        continue;
      }
      DoubleSummaryStatistics medians =
          Arrays.stream(draws.variable(term.name("length_scale")))
              .mapToDouble(lengthScales -> Stats.quantile(lengthScales, 0.5))
              .summaryStatistics();
      if (medians.getMin() < basis.shortestLengthScale()) {
        warnings.add(
            Text.format(
                "The basis of %s is too coarse: it resolves length scales down to %.2f, and the"
                    + " fitted one is %.2f. Raise it to basis=%.0f or more.",
                term.term(),
                basis.shortestLengthScale(),
                medians.getMin(),
                Math.ceil(1.2 * basis.waves() * basis.shortestLengthScale() / medians.getMin())));
      }
      if (medians.getMax() > basis.margin()) {
        warnings.add(
            Text.format(
                "The length scale of %s, %.2f, is longer than its margin, which shrinks it near"
                    + " the ends of the data. Raise it to margin=%.0f.",
                term.term(), medians.getMax(), Math.ceil(2 * medians.getMax())));
      }
    }
    return warnings;
  }

  public static List<String> aboutNewLevels(WeightModel model, Estimator method, Table table) {
    List<String> warnings = new ArrayList<>();
    for (Component term : model.components()) {
      if (term.cells().isEmpty()) {
        continue;
      }
      CellBasis basis = term.cells().get();
      Set<String> levels = new LinkedHashSet<>(List.of(((Cells) term.term()).labels(table)));
      basis.levels().forEach(levels::remove);
      if (levels.isEmpty()) {
        continue;
      }
      String columns = String.join(":", term.term().columns());
      warnings.add(
          Text.format(
              "%s has %s of %s that training did not: %s. Those rows get %s, and unseen = 1.",
              table.source(),
              Text.count(levels.size(), "level"),
              columns,
              Text.list(levels),
              method.isSampled() ? "the weights of a new cell" : "no cell effect"));
      levels.addAll(basis.levels());
      Levels.caseWarning(columns, levels).ifPresent(warnings::add);
    }
    return warnings;
  }
}
