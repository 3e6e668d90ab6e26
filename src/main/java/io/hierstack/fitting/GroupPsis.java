package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Vectors;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import io.hierstack.posterior.Predictor;
import java.util.Arrays;
import java.util.List;

/** Scores each row under the posterior without its group, by PSIS. */
final class GroupPsis {
  private GroupPsis() {}

  static Loo score(Problem sampled, Predictor predictor, Groups groups, Progress progress) {
    int[] order = Arrays.stream(groups.members()).flatMapToInt(Arrays::stream).toArray();
    StackDensities densities = new StackDensities(sampled, predictor, order);
    Psis psis = new Psis(predictor.draws().chains(), predictor.draws().drawsPerChain());
    Loo.Point[] points = new Loo.Point[order.length];
    int first = 0;
    for (int[] rows : groups.members()) {
      double[] sum = new double[predictor.draws().size()];
      for (int i = 0; i < rows.length; i++) {
        Vectors.addScaled(sum, sampled.rowWeights()[rows[i]], logs(densities.at(first + i), 0));
      }
      Psis.Weighting without = psis.weigh(sum, 1);
      for (int row : rows) {
        points[row] =
            psis.score(logs(densities.at(first++), sampled.densities().best(row)), without);
      }
      progress.report("Leaving out groups", first, points.length);
    }
    return Loo.of(List.of(points), predictor.draws().size());
  }

  private static double[] logs(double[] densities, double shift) {
    return Arrays.stream(densities).map(density -> Math.log(density) + shift).toArray();
  }
}
