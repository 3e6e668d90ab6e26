package io.hierstack.engine.jvm;

import io.hierstack.encoding.Problem;
import io.hierstack.encoding.TrainingRows;
import io.hierstack.encoding.WeightModel;
import io.hierstack.kernel.FloatLoops;
import io.hierstack.kernel.Simd;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;

/** Times one core: its arithmetic, its memory, and both gradients on tables from simulate.py. */
final class GradientTiming {
  public static void main(String[] tables) {
    System.out.printf("One core: %.0f multiply-adds a ns in cache,", 8 / dotNanos(1024));
    System.out.printf(" and %.0f bytes a ns from memory%n", 6 * 4 / dotNanos(1 << 23));
    for (String file : tables) {
      Problem problem = problem(Table.read(Path.of(file)));
      int rows = problem.inputs().count();
      System.out.printf(
          "Gradient, %,d rows and %d models: vector %.1f ns a row, scalar %.1f%n",
          rows,
          problem.model().models().size(),
          nanos(problem, LogScore.of(problem).get()) / rows,
          nanos(problem, new Likelihood(problem)) / rows);
    }
  }

  private static Problem problem(Table table) {
    LogDensities densities = LogDensities.of(table);
    double[] weights = new double[table.rowCount()];
    Arrays.fill(weights, 1);
    WeightModel model =
        WeightModel.learn(
            Coding.REFERENCE,
            Formula.parse("cells(cell) + relu(x, y)"),
            new TrainingRows(table, densities, weights, null, false));
    return new Problem(model, model.trainingInputs(table), densities, weights, false);
  }

  private static double nanos(Problem problem, LogScore score) {
    Coefficients at = Coefficients.zeros(problem.model());
    Coefficients gradient = Coefficients.zeros(problem.model());
    return fastest(() -> score.evaluate(at, gradient));
  }

  /** For each element, dotFour reads six floats and does eight multiply-adds. */
  private static double dotNanos(int length) {
    FloatLoops loops = Simd.loops();
    float[][] x = new float[6][length];
    double[] sums = new double[4];
    return fastest(() -> loops.dotFour(x[4], x[5], x, 0, length, sums, sums)) / length;
  }

  /** The fastest call in two seconds, which leaves out compiling and other programs. */
  private static double fastest(Runnable work) {
    long best = Long.MAX_VALUE;
    long end = System.nanoTime() + 2_000_000_000L;
    for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
      work.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return best;
  }
}
