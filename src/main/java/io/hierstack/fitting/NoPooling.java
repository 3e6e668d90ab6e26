package io.hierstack.fitting;

import io.hierstack.baseline.RenormalisedPooling;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.encoding.Component;
import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.jvm.MaximumLikelihood;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Term;
import io.hierstack.posterior.TabulatedWeights;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Weights that vary with the inputs and maximise the log score, with no prior. */
final class NoPooling {

  private NoPooling() {}

  static Learned estimate(Problem problem, double[][] lpd) {
    List<Component> terms = problem.model().components();
    if (terms.stream().anyMatch(term -> term.term().kind() == Term.Kind.GP)) {
      throw new InputException(
          "No pooling has no prior, and gp() is nothing without one. Use relu() in its place.");
    }
    if (terms.isEmpty() || (terms.size() == 1 && terms.get(0).cells().isPresent())) {
      return cellByCell(problem, lpd);
    }
    MaximumLikelihood regression = MaximumLikelihood.fit(problem);
    return regression.diverged()
        ? Learned.of(
            regression.estimate(),
            Warning.Kind.NO_FINITE_MAXIMUM.saying(
                "The unpooled regression has no finite maximum: its coefficients run to infinity, so"
                    + " the search was stopped. Some weights are near 0 or 1 and may predict badly."
                    + " The hierarchical method does not have this fault."))
        : Learned.of(regression.estimate());
  }

  /** A cell with no rows that count takes the weights of all rows together. */
  private static Learned cellByCell(Problem problem, double[][] lpd) {
    double[][] absent = problem.inputs().absent();
    double[] overall = RenormalisedPooling.weights(lpd, absent, problem.rowWeights(), 1);
    if (problem.model().components().isEmpty()) {
      return Learned.constant(overall);
    }
    int cells = problem.model().components().get(0).basis().size();
    List<double[]> byCell = new ArrayList<>(Collections.nCopies(cells, overall));
    double[] cellOfRow = problem.inputs().byTerm().get(0)[0];
    for (int[] rows : Grouping.of(List.of(cellOfRow), cellOfRow.length).members()) {
      double[] weights = IntStream.of(rows).mapToDouble(i -> problem.rowWeights()[i]).toArray();
      if (Stats.max(weights) > 0) {
        byCell.set(
            (int) cellOfRow[rows[0]],
            RenormalisedPooling.weights(
                Inputs.select(lpd, rows),
                Inputs.select(absent, rows),
                RowWeighting.rescaled(weights),
                1));
      }
    }
    return Learned.of(TabulatedWeights.byCell(overall, byCell));
  }
}
