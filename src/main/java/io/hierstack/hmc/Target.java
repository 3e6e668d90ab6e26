package io.hierstack.hmc;

import java.util.List;

/** A differentiable log density. Each chain has its own, so it may keep scratch space. */
public interface Target {
  int dimension();

  /** Overwrites the gradient. A result that is not finite rejects the position. */
  double evaluate(double[] position, double[] gradient);

  /** The same value, where it is cheaper alone. */
  default double logDensity(double[] position) {
    return evaluate(position, new double[position.length]);
  }

  /** The names of the values that {@link #constrain} returns. */
  List<String> names();

  /** The values to record for a draw. */
  double[] constrain(double[] position);
}
