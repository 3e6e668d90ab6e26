package io.hierstack.nuts;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A differentiable log density over unconstrained real vectors. Each chain gets its own instance,
 * so an implementation may keep scratch space.
 */
public interface LogDensity {
  /** The number of coordinates of a point. */
  int dimension();

  /**
   * Returns the log density up to a constant, and overwrites {@code gradient} with its gradient. A
   * result that is not finite rejects the position.
   */
  double evaluate(double[] position, double[] gradient);

  /** The names of the values that {@link #constrain} returns. */
  default List<String> names() {
    return IntStream.rangeClosed(1, dimension()).mapToObj(i -> "theta." + i).toList();
  }

  /** The values to record for a draw. */
  default double[] constrain(double[] position) {
    return position;
  }
}
