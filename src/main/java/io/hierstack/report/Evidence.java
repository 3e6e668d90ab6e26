package io.hierstack.report;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * A score test of constant weights against weights that differ between a covariate's groups.
 *
 * <p>Where constant weights are best, the ratio of a model's density to their mixture's averages 1
 * in every group if the model has weight, and at most 1 if it has none. Unlike a difference in log
 * density the ratio is finite, and it ignores how far behind a hopeless model is.
 *
 * @param pValue approximate; the least over the models, corrected for their number
 * @param wavy whether that model's ratio turns more often than one hinge can follow
 */
record Evidence(double pValue, boolean wavy) {
  /** A group's variance is pooled with this many rows' worth of the overall variance. */
  private static final int BORROWED_ROWS = 20;

  private static final double STANDARD_ERRORS_FOR_A_TURN = 3;

  /** The ratios of each model's density to the mixture's, as [model][row]. */
  static double[][] ratios(double[][] lpd, double[] weights) {
    double[][] ratios = new double[lpd.length][lpd[0].length];
    double[] terms = new double[lpd.length];
    double[] logWeights = Arrays.stream(weights).map(Math::log).toArray();
    for (int i = 0; i < lpd[0].length; i++) {
      for (int k = 0; k < lpd.length; k++) {
        terms[k] = logWeights[k] + lpd[k][i];
      }
      double mixture = Stats.logSumExp(terms);
      for (int k = 0; k < lpd.length; k++) {
        ratios[k][i] = Math.exp(lpd[k][i] - mixture);
      }
    }
    return ratios;
  }

  /** The clusters are the user's groups of rows that err together, if there are any. */
  static Evidence of(
      Covariate covariate, double[][] ratios, double[] weights, Optional<RowBins> clusters) {
    RowBins groups = covariate.groups;
    double strongest = 0;
    boolean wavy = false;
    for (int k = 0; k < ratios.length; k++) {
      double[] ratio = Stats.pick(ratios[k], covariate.rows);
      double overall = Stats.variance(ratio);
      if (overall < 1e-20) {
        continue;
      }
      double centre = weights[k] > 0 ? Stats.mean(ratio) : 1;
      double inflation = clusters.map(c -> designEffect(covariate, ratio, c)).orElse(1.0);
      double[] excess = new double[groups.count()];
      double[] variance = new double[groups.count()];
      for (int g = 0; g < excess.length; g++) {
        double[] own = groups.values(g, ratio);
        double squares = Arrays.stream(own).map(r -> (r - centre) * (r - centre)).sum();
        excess[g] = Stats.mean(own) - centre;
        variance[g] =
            inflation
                * (squares + BORROWED_ROWS * overall)
                / (own.length + BORROWED_ROWS)
                / own.length;
      }
      double statistic = statistic(excess, variance, weights[k] > 0);
      if (statistic > strongest) {
        strongest = statistic;
        wavy = turns(excess, variance) >= 2;
      }
    }
    double least = ChiSquaredDistribution.of(groups.count() - 1).survivalProbability(strongest);
    // Of two models with weight, each one's ratio fixes the other's.
    int tests = ratios.length == 2 ? 1 : ratios.length;
    return new Evidence(-Math.expm1(tests * Math.log1p(-least)), wavy);
  }

  /**
   * Rao and Scott's correction: how much more the groups' means vary, about the overall mean, when
   * clusters are the independent units than when rows are.
   */
  private static double designEffect(Covariate covariate, double[] ratio, RowBins clusters) {
    double mean = Stats.mean(ratio);
    double[] centred = Arrays.stream(ratio).map(r -> r - mean).toArray();
    int[] clusterOf = Arrays.stream(covariate.rows).map(clusters::of).toArray();
    int[] rowOf = IntStream.range(0, ratio.length).toArray();
    return Math.max(
        1,
        contrastVariance(covariate.groups, centred, clusterOf)
            / contrastVariance(covariate.groups, centred, rowOf));
  }

  /** Over groups and units, the squared excess of a unit's sum in the group over its due share. */
  private static double contrastVariance(RowBins groups, double[] values, int[] unitOf) {
    double[] whole = new double[Arrays.stream(unitOf).max().orElse(0) + 1];
    for (int i = 0; i < values.length; i++) {
      whole[unitOf[i]] += values[i];
    }
    double wholeSquares = Vectors.dot(whole, whole);
    double[] part = new double[whole.length];
    double total = 0;
    for (int g = 0; g < groups.count(); g++) {
      int[] rows = groups.rows(g);
      double share = (double) rows.length / values.length;
      for (int i : rows) {
        part[unitOf[i]] += values[i];
      }
      double squares = share * share * wholeSquares;
      for (int i : rows) {
        squares += part[unitOf[i]] * (part[unitOf[i]] - 2 * share * whole[unitOf[i]]);
        part[unitOf[i]] = 0;
      }
      total += squares / rows.length;
    }
    return total;
  }

  private static double statistic(double[] excess, double[] variance, boolean hasWeight) {
    double weighted = 0;
    double precision = 0;
    for (int g = 0; g < excess.length; g++) {
      weighted += excess[g] / variance[g];
      precision += 1 / variance[g];
    }
    double statistic = 0;
    for (int g = 0; g < excess.length; g++) {
      double departure = hasWeight ? excess[g] - weighted / precision : Math.max(0, excess[g]);
      statistic += departure * departure / variance[g];
    }
    return statistic;
  }

  /** How often the means reverse direction by more than noise would. */
  private static int turns(double[] means, double[] variance) {
    int moves = 0;
    int direction = 0;
    int low = 0;
    int high = 0;
    for (int g = 1; g < means.length; g++) {
      low = means[g] < means[low] ? g : low;
      high = means[g] > means[high] ? g : high;
      double rise = (means[g] - means[low]) / Math.sqrt(variance[g] + variance[low]);
      double fall = (means[high] - means[g]) / Math.sqrt(variance[g] + variance[high]);
      if (direction <= 0 && rise > STANDARD_ERRORS_FOR_A_TURN) {
        direction = 1;
        high = g;
        moves++;
      } else if (direction >= 0 && fall > STANDARD_ERRORS_FOR_A_TURN) {
        direction = -1;
        low = g;
        moves++;
      }
    }
    return Math.max(0, moves - 1);
  }
}
