package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A draw from one of several distributions, chosen by weight. */
final class Mixture extends Predictive {
  /** Generous, so that numbers copied from a printed table pass. */
  static final double SUM_TOLERANCE = 0.02;

  private static final int MOST_LANDMARKS = 120;

  private final double[] weights;
  private final Predictive[] parts;

  private Mixture(double[] weights, Predictive[] parts) {
    this.weights = weights;
    this.parts = parts;
  }

  static Predictive of(double[] weights, List<Predictive> parts) {
    if (weights.length != parts.size()) {
      throw InputException.of(
          "A mixture of %s cannot have %s.",
          Text.count(parts.size(), "part"), Text.count(weights.length, "weight"));
    }
    double[] shares = onSimplex("weights", weights);
    Predictive[] kept = new Predictive[shares.length];
    int count = 0;
    for (int k = 0; k < shares.length; k++) {
      if (shares[k] > 0) {
        kept[count] = parts.get(k);
        shares[count] = shares[k];
        if (kept[count++].isDiscrete() != kept[0].isDiscrete()) {
          throw new InputException(
              "A mixture cannot add densities to probabilities. Put every part on(Support.COUNTS).");
        }
      }
    }
    return count == 1
        ? kept[0]
        : new Mixture(Arrays.copyOf(shares, count), Arrays.copyOf(kept, count));
  }

  /** The shares, scaled to sum to exactly 1. */
  static double[] onSimplex(String name, double[] shares) {
    double total = Stats.sum(shares);
    double[] scaled = new double[shares.length];
    boolean valid = Math.abs(total - 1) <= SUM_TOLERANCE;
    for (int k = 0; k < shares.length; k++) {
      scaled[k] = shares[k] / total;
      valid &= shares[k] >= 0;
    }
    if (!valid) {
      throw InputException.of(
          "The %s must sum to 1 and not be negative, but are %s.",
          name, Text.list(Arrays.stream(shares).boxed().toList()));
    }
    return scaled;
  }

  @Override
  public boolean isDiscrete() {
    return parts[0].isDiscrete();
  }

  @Override
  public double logDensity(double y) {
    double[] terms = new double[parts.length];
    Arrays.setAll(terms, k -> Math.log(weights[k]) + parts[k].logDensity(y));
    return Stats.logSumExp(terms);
  }

  @Override
  public double cdf(double y) {
    return Math.min(1, average(part -> part.cdf(y)));
  }

  @Override
  public double mean() {
    return average(Predictive::mean);
  }

  @Override
  public double sd() {
    double mean = mean();
    return Math.sqrt(average(part -> Math.pow(part.sd(), 2) + Math.pow(part.mean() - mean, 2)));
  }

  @Override
  double inverseCdf(double level) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double guess = 0;
    for (int k = 0; k < parts.length; k++) {
      double quantile = parts[k].inverseCdf(level);
      guess += weights[k] * quantile;
      low = Math.min(low, quantile);
      high = Math.max(high, quantile);
    }
    return level == 0 ? low : level == 1 ? high : Inversion.between(this, level, low, guess, high);
  }

  @Override
  double density(double y) {
    return average(part -> part.density(y));
  }

  @Override
  double survival(double y) {
    return Math.min(1, average(part -> part.survival(y)));
  }

  @Override
  double[] landmarks() {
    double[] all =
        Arrays.stream(parts).flatMapToDouble(part -> Arrays.stream(part.landmarks())).toArray();
    Arrays.sort(all);
    int count = Math.min(all.length, MOST_LANDMARKS);
    return IntStream.range(0, count)
        .mapToDouble(i -> all[(int) ((long) i * (all.length - 1) / (count - 1))])
        .toArray();
  }

  private double average(ToDoubleFunction<Predictive> quantity) {
    double sum = 0;
    for (int k = 0; k < parts.length; k++) {
      sum += weights[k] * quantity.applyAsDouble(parts[k]);
    }
    return sum;
  }
}
