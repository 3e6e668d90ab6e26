package io.hierstack.fitting;

import io.hierstack.common.Progress;
import io.hierstack.encoding.Problem;
import io.hierstack.internal.math.Vectors;
import io.hierstack.loo.Loo;
import io.hierstack.loo.Psis;
import io.hierstack.model.LogDensities;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightPass;
import java.util.Arrays;
import java.util.List;

/** Scores each row under the posterior without its group, by PSIS. */
final class GroupPsis {
  /** Keeps a likelihood whose every weight has underflowed from having no logarithm. */
  private static final double SMALLEST_LIKELIHOOD = 1e-300;

  private static final int MOST_VALUES_HELD = 2_000_000;

  private final Problem sampled;
  private final Predictor predictor;
  private final int draws;

  /** The rows, group after group. */
  private final int[] order;

  /** The likelihoods of some consecutive rows of that order, as [row][draw]. */
  private final double[][] window;

  private int windowStart;

  private GroupPsis(Problem sampled, Predictor predictor, Groups groups) {
    this.sampled = sampled;
    this.predictor = predictor;
    this.draws = predictor.draws().size();
    this.order = Arrays.stream(groups.members()).flatMapToInt(Arrays::stream).toArray();
    this.window = new double[Math.min(order.length, 1 + MOST_VALUES_HELD / draws)][draws];
    this.windowStart = order.length;
  }

  static Loo score(Problem sampled, Predictor predictor, Groups groups, Progress progress) {
    GroupPsis scorer = new GroupPsis(sampled, predictor, groups);
    Psis psis = new Psis(predictor.draws().chains(), predictor.draws().drawsPerChain());
    Loo.Point[] points = new Loo.Point[groups.groupOfRow().length];
    double[] importance = new double[scorer.draws];
    int first = 0;
    for (int[] rows : groups.members()) {
      double k = psis.importanceWeights(scorer.logLikelihood(first, rows.length), importance);
      for (int row : rows) {
        points[row] = scorer.point(first++, importance, k);
      }
      progress.report("Leaving out groups", first, points.length);
    }
    return Loo.of(List.of(points), scorer.draws);
  }

  /** What these places of the order add to the log posterior, up to a constant. */
  private double[] logLikelihood(int first, int count) {
    double[] sum = new double[draws];
    for (int place = first; place < first + count; place++) {
      double power = sampled.rowWeights()[order[place]];
      double[] likelihood = likelihood(place);
      for (int s = 0; s < draws; s++) {
        sum[s] += power * Math.log(likelihood[s]);
      }
    }
    return sum;
  }

  private Loo.Point point(int place, double[] importance, double k) {
    double[] likelihood = likelihood(place);
    double heldOut = Vectors.dot(importance, likelihood);
    double variance = 0;
    for (int s = 0; s < draws; s++) {
      double influence = importance[s] * (likelihood[s] / heldOut - 1);
      variance += influence * influence;
    }
    double inSample = Vectors.sum(likelihood, 0, draws) / draws;
    return new Loo.Point(
        sampled.densities().best(order[place]) + Math.log(heldOut),
        Math.log(inSample / heldOut),
        k,
        1,
        Math.sqrt(Math.log1p(variance)));
  }

  /** The mixture's density in each draw, relative to the row's best model. */
  private double[] likelihood(int place) {
    if (place < windowStart || place >= windowStart + window.length) {
      windowStart = place;
      int[] rows = Arrays.copyOfRange(order, place, Math.min(order.length, place + window.length));
      WeightPass.Visitor fill =
          (places, weights) -> Arrays.stream(places).forEach(i -> mix(rows[i], weights, window[i]));
      WeightPass.run(predictor.source(), sampled.inputs().select(rows), Progress.NONE, () -> fill);
    }
    return window[place - windowStart];
  }

  private void mix(int row, double[][] weights, double[] likelihood) {
    LogDensities densities = sampled.densities();
    double best = densities.best(row);
    Arrays.fill(likelihood, SMALLEST_LIKELIHOOD);
    for (int k = 0; k < weights.length; k++) {
      Vectors.addScaled(likelihood, Math.exp(densities.get(row, k) - best), weights[k]);
    }
  }
}
