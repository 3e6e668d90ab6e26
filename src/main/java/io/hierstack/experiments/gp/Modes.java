package io.hierstack.experiments.gp;

import io.hierstack.experiments.Laplace;
import io.hierstack.internal.math.Stats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The two modes that serve as models. As in the paper, the one with the shorter length scale is
 * first.
 *
 * @param found how many modes the search met. Most data give one, and then two points on either
 *     side of it stand in; of more than two, the highest serve.
 */
record Modes(List<Laplace> pair, int found) {
  private static final double[] STARTING_LENGTH_SCALES = {0.25, 0.35, 0.5, 0.7, 1, 1.4, 2};
  private static final double SAME_LOG_LENGTH_SCALE = 0.01;
  private static final double STAND_IN_SHIFT = 0.3;

  static Modes find(GpData training) {
    GpRegression posterior = GpRegression.withoutJacobian(training);
    double logSd = Math.log(Stats.sd(training.y()));
    List<Laplace> modes = new ArrayList<>();
    for (double lengthScale : STARTING_LENGTH_SCALES) {
      Laplace mode =
          Laplace.climb(posterior, new double[] {Math.log(lengthScale), logSd, logSd - 1});
      if (modes.stream()
          .noneMatch(known -> Math.abs(logRho(known) - logRho(mode)) < SAME_LOG_LENGTH_SCALE)) {
        modes.add(mode);
      }
    }
    if (modes.size() == 1) {
      return new Modes(
          List.of(shifted(modes.get(0), -STAND_IN_SHIFT), shifted(modes.get(0), STAND_IN_SHIFT)),
          1);
    }
    return new Modes(
        modes.stream()
            .sorted(Comparator.comparingDouble(mode -> -posterior.condition(mode.centre())))
            .limit(2)
            .sorted(Comparator.comparingDouble(Modes::logRho))
            .toList(),
        modes.size());
  }

  private static double logRho(Laplace mode) {
    return mode.centre()[0];
  }

  private static Laplace shifted(Laplace mode, double logRhoShift) {
    double[] centre = mode.centre();
    centre[0] += logRhoShift;
    return mode.movedTo(centre);
  }
}
