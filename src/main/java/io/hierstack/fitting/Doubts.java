package io.hierstack.fitting;

import io.hierstack.draws.Draws;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.HilbertBasis;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Warnings that only a fitted model can give. */
final class Doubts {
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
}
