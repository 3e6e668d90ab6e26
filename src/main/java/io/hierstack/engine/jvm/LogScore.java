package io.hierstack.engine.jvm;

import io.hierstack.encoding.Problem;
import io.hierstack.kernel.Simd;
import java.util.List;
import java.util.function.Supplier;

/** The weighted log score of the training rows. It keeps scratch space: one for each chain. */
interface LogScore {
  /** With fewer log densities than this, sampling is over before vector loops are compiled. */
  int FEWEST_FOR_VECTORS = 1500;

  /** Returns the score, and overwrites {@code gradient}. */
  double evaluate(Coefficients coefficients, Coefficients gradient);

  /** The same score, which may leave nonsense in {@code scratch} if that is quicker. */
  default double value(Coefficients coefficients, Coefficients scratch) {
    return evaluate(coefficients, scratch);
  }

  /** Lays the rows out once, for the fastest kernel that this JVM has. */
  static Supplier<LogScore> of(Problem problem) {
    long densities = (long) problem.inputs().count() * problem.model().models().size();
    if (!problem.priorOnly() && densities >= FEWEST_FOR_VECTORS && Simd.isAvailable()) {
      LaneLayout layout = new LaneLayout(problem, Simd.loops().lanes());
      return () -> new LaneLikelihood(problem.model(), layout, Simd.loops());
    }
    List<RowBlock> blocks = RowBlock.of(problem);
    return () -> new Likelihood(problem.model(), blocks);
  }
}
