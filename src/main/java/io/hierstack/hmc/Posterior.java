package io.hierstack.hmc;

import java.util.List;
import java.util.Optional;

/** What to sample: a source of each chain's {@link Target}, and perhaps of cheaper likenesses. */
public interface Posterior {
  Target target();

  /** A cheap posterior of much the same place and shape, on which to learn a first metric. */
  default Optional<Posterior> rough() {
    return Optional.empty();
  }

  /**
   * A cheap posterior that is close to this one around some of its draws, if they are enough.
   * Trajectories may follow it, since an exact acceptance step corrects any error.
   */
  default Optional<Posterior> surrogate(List<double[]> draws) {
    return Optional.empty();
  }
}
