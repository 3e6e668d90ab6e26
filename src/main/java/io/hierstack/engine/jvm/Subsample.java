package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Lazy;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;

/** A few rows of a large table, weighted to stand for them all. */
final class Subsample {
  private static final int FEWEST_ROWS = 3000;
  private static final int ROWS_FOR_A_COEFFICIENT = 30;

  /** Beyond this the {@link Quadratic} that corrects a subsample costs more than the subsample. */
  private static final int MOST_COEFFICIENTS = 600;

  private static final int ROWS_FOR_A_ROOT = 20;
  private static final int ONE_IN_AT_LEAST = 4;
  private static final double LEAST_FACTOR = 0.05;
  private static final long STREAM = -7;

  /** The whole table's problem, in which the other rows have no weight. */
  final Problem problem;

  private final int[] rows;
  private final Supplier<List<RowBlock>> singleRows;

  private Subsample(Problem problem) {
    double[] weights = problem.rowWeights();
    this.problem = problem;
    this.rows = IntStream.range(0, weights.length).filter(row -> weights[row] > 0).toArray();
    this.singleRows =
        new Lazy<>(() -> Parallel.map(rows.length, i -> RowBlock.of(problem, new int[] {rows[i]})));
  }

  /** Empty if the table is too small for a subsample to save much. */
  static Optional<Subsample> of(Problem problem, long seed) {
    double[] weights = problem.rowWeights();
    int rows = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    long coefficients = problem.model().coefficientCount();
    double needed = (double) Math.max(FEWEST_ROWS, ROWS_FOR_A_COEFFICIENT * coefficients);
    if (problem.priorOnly()
        || coefficients > MOST_COEFFICIENTS
        || rows < ONE_IN_AT_LEAST * needed) {
      return Optional.empty();
    }
    double[] importance = importance(problem);
    double scale = Math.max(needed, ROWS_FOR_A_ROOT * Math.sqrt(rows)) / Stats.sum(importance);
    UniformRandomProvider random = Seeds.stream(seed, STREAM);
    double[] kept = new double[weights.length];
    for (int row = 0; row < kept.length; row++) {
      double chance = Math.min(1, scale * importance[row]);
      kept[row] = random.nextDouble() < chance ? weights[row] / chance : 0;
    }
    return Optional.of(new Subsample(weighted(problem, kept)));
  }

  /**
   * Reweights the rows, as a survey is calibrated, so that their gradient at one point gains what
   * it lacks. That holds along the curved ridges between similar models, as no quadratic would.
   */
  Problem calibrated(double[] point, double[] lacking) {
    Coefficients at = Coefficients.zeros(problem.model());
    at.setFree(point);
    double[] weights = problem.rowWeights().clone();
    Likelihood likelihood = new Likelihood(problem.model(), List.of());
    Coefficients gradient = Coefficients.zeros(problem.model());
    double[][] gradients = new double[rows.length][lacking.length];
    for (int i = 0; i < rows.length; i++) {
      gradient.clear();
      likelihood.add(singleRows.get().get(i), at, gradient);
      gradient.poolInto(gradients[i]);
    }
    Optional<DMatrixRMaj> tilt =
        Quadratic.solveNormalEquations(new DMatrixRMaj(gradients), new DMatrixRMaj(lacking));
    for (int i = 0; i < rows.length && tilt.isPresent(); i++) {
      double factor = 1 + Vectors.dot(gradients[i], tilt.get().data);
      weights[rows[i]] *= Math.max(factor, LEAST_FACTOR);
    }
    return weighted(problem, weights);
  }

  private static Problem weighted(Problem problem, double[] weights) {
    return new Problem(problem.model(), problem.inputs(), problem.densities(), weights, false);
  }

  /**
   * Each row's share of the weight: of all rows', and of its cells', so that rare ones are kept.
   */
  private static double[] importance(Problem problem) {
    double[] weights = problem.rowWeights();
    double total = Stats.sum(weights);
    double[] importance = Arrays.stream(weights).map(weight -> weight / total).toArray();
    for (Component term : problem.model().components()) {
      if (term.cells().isEmpty()) {
        continue;
      }
      double[] index = problem.inputs().byTerm().get(term.number() - 1)[0];
      int[][] cells = Grouping.of(List.of(index), weights.length).members();
      for (int[] cell : cells) {
        double inCell = Arrays.stream(cell).mapToDouble(row -> weights[row]).sum();
        for (int row : cell) {
          importance[row] += inCell > 0 ? weights[row] / inCell / cells.length : 0;
        }
      }
    }
    return importance;
  }
}
