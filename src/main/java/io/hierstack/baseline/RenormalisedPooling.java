package io.hierstack.baseline;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Classical stacking when models are missing in some rows: the constant weights that score best
 * once each row has renormalised them. That score is not concave, so this climbs from equal
 * weights, by the minorise-maximise steps of a Luce choice model, lengthened for as long as that
 * pays.
 */
public final class RenormalisedPooling {
  private static final int MOST_STEPS = 5000;
  private static final double TOLERANCE = 1e-12;

  /** A model may be best wherever it is present. The others' ratios must then survive beside it. */
  private static final double SMALLEST_WEIGHT = 1e-30;

  /** Some weights, their score, and the factor by which a plain step would multiply each. */
  private record Point(double[] weights, double score, double[] factors) {}

  private final double[][] densities;
  private final double[][] present;
  private final double[] rowWeights;
  private final double penalty;

  private RenormalisedPooling(
      double[][] lpd, double[][] absent, double[] rowWeights, double dirichlet) {
    WeightedRows rows = new WeightedRows(lpd, rowWeights);
    int[] kept = IntStream.range(0, rowWeights.length).filter(row -> rowWeights[row] > 0).toArray();
    this.densities = rows.densities();
    this.present = new double[lpd.length][];
    this.rowWeights = rows.weights;
    this.penalty = dirichlet - 1;
    for (int k = 0; k < lpd.length; k++) {
      double[] gaps = absent[k];
      present[k] = IntStream.of(kept).mapToDouble(row -> 1 - gaps[row]).toArray();
      Vectors.multiply(densities[k], present[k], densities[k], kept.length);
    }
  }

  /** Takes {@code absent} as [model][row], 1 where a model is missing; empty if none is. */
  public static double[] weights(
      double[][] lpd, double[][] absent, double[] rowWeights, double dirichlet) {
    return absent.length == 0
        ? CompletePooling.solve(lpd, rowWeights, dirichlet).weights()
        : new RenormalisedPooling(lpd, absent, rowWeights, dirichlet).climb();
  }

  private double[] climb() {
    Point point = at(Stats.softmax(new double[densities.length]));
    double tolerance = TOLERANCE * Stats.sum(rowWeights);
    double length = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      Parallel.checkInterrupt();
      Point next = advance(point, length);
      if (next.score > point.score + tolerance) {
        point = next;
        length *= 1.5;
      } else if (length == 1) {
        break;
      } else {
        length = 1;
      }
    }
    return point.weights;
  }

  private Point advance(Point from, double length) {
    double[] logs = new double[densities.length];
    Arrays.setAll(logs, k -> Math.log(from.weights[k]) + length * Math.log(from.factors[k]));
    return at(
        Arrays.stream(Stats.softmax(logs))
            .map(weight -> Math.max(weight, SMALLEST_WEIGHT))
            .toArray());
  }

  private Point at(double[] weights) {
    double[] mixture = MixtureOptimiser.mixture(densities, weights);
    double[] total = MixtureOptimiser.mixture(present, weights);
    double score = 0;
    for (int i = 0; i < mixture.length; i++) {
      score += rowWeights[i] * Math.log(mixture[i] / total[i]);
      mixture[i] = rowWeights[i] / mixture[i];
      total[i] = rowWeights[i] / total[i];
    }
    double[] factors = new double[weights.length];
    for (int k = 0; k < weights.length; k++) {
      score += penalty * Math.log(weights[k]);
      double offered = Vectors.dot(present[k], total) + penalty * weights.length;
      double earned = Vectors.dot(densities[k], mixture) + penalty / weights[k];
      factors[k] = offered > 0 ? earned / offered : 0;
    }
    return new Point(weights, score, factors);
  }
}
