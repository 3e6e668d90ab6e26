package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.internal.diagnostics.SplitChains;
import io.hierstack.internal.diagnostics.TailSmoother;
import io.hierstack.internal.math.FastExp;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Pareto-smoothed importance sampling for one observation at a time. Arguments have one value for
 * each draw, chains end to end, and are never changed. It holds scratch space, so each thread needs
 * its own; {@link Loo#psis} does that for a whole data set.
 */
public final class Psis {
  /** A log-likelihood that varies by less than this is constant but for rounding. */
  private static final double FLAT = 1e-10;

  /** Likelihoods that span more than e to this power could underflow in products. */
  private static final double WIDEST_LINEAR_RANGE = 300;

  /** Smoothed log weights, up to a constant, and their diagnostics. */
  public record Weighting(double[] logWeights, double paretoK, double rEff) {}

  // Each loop over the draws is a small method of its own. A fit scores only a few thousand rows,
  // and C2 would spend longer than that on one method with all the others inlined.
  private final int size;
  private final SplitChains split;
  private final TailSmoother smoother;
  private final double[] exponents;
  private final double[] likelihoods;
  private final double[] weights;
  private final double[] terms;
  private double min;
  private double max;

  /** Prepares to smooth the importance ratios of draws from chains of this shape. */
  public Psis(int chains, int drawsPerChain) {
    if (chains < 1 || drawsPerChain < 1) {
      throw new InputException("PSIS needs at least one chain and one draw.");
    }
    size = Math.multiplyExact(chains, drawsPerChain);
    split = new SplitChains(chains, drawsPerChain);
    smoother = new TailSmoother(size);
    exponents = new double[size];
    likelihoods = new double[size];
    weights = new double[size];
    terms = new double[size];
  }

  /** Leaves out an observation with these log-likelihoods. */
  public Loo.Point score(double[] logLik) {
    return score(logLik, 1);
  }

  /**
   * Leaves out an observation that entered the posterior as {@code power * logLik}. With a power of
   * zero it was never in, so this is its holdout density, and draws of -Inf are allowed.
   */
  public Loo.Point score(double[] logLik, double power) {
    if (!(power >= 0 && power < Double.POSITIVE_INFINITY)) {
      throw new InputException("The power must be finite and not negative, but is " + power + ".");
    }
    findRange(logLik, power == 0 ? Double.NEGATIVE_INFINITY : -Double.MAX_VALUE, "log-likelihood");
    if (min == max || max - min < FLAT) {
      return Loo.Point.exact(max);
    }
    if (power > 0 && max - min > WIDEST_LINEAR_RANGE) {
      return score(logLik, weigh(logLik, power));
    }
    double logScale = exponentiate(logLik, 1, likelihoods);
    double rEff = relativeEfficiency();
    if (power == 0) {
      Arrays.fill(weights, 1);
      return linearPoint(logScale, 0, rEff);
    }
    if (power == 1) {
      invertLikelihoods();
    } else {
      exponentiate(logLik, -power, weights);
    }
    return linearPoint(logScale, smoother.smooth(weights, logLik, rEff), rEff);
  }

  /**
   * As {@link #score(double[])} of {@code log(scaledLik) + logScale}, with no log or exp a draw.
   */
  public Loo.Point scoreLikelihoods(double[] scaledLik, double logScale) {
    findRange(scaledLik, Double.MIN_VALUE, "likelihood");
    double largest = max;
    double logLargest = Math.log(largest);
    double range = logLargest - Math.log(min);
    if (range < FLAT) {
      return Loo.Point.exact(logLargest + logScale);
    }
    if (range > WIDEST_LINEAR_RANGE) {
      return score(Arrays.stream(scaledLik).map(value -> Math.log(value) + logScale).toArray());
    }
    rescale(scaledLik, largest);
    double rEff = relativeEfficiency();
    invertLikelihoods();
    return linearPoint(logLargest + logScale, smoother.smooth(weights, scaledLik, rEff), rEff);
  }

  /**
   * Fills {@code out} with the smoothed weights, summing to one, that take this log-likelihood out
   * of the posterior, and returns their Pareto k.
   */
  public double importanceWeights(double[] logLik, double[] out) {
    Weighting weighting = weigh(logLik, 1);
    System.arraycopy(Stats.softmax(weighting.logWeights), 0, out, 0, size);
    return weighting.paretoK;
  }

  /** The weights that take {@code power * logLik} out of the posterior; -1 brings it in. */
  public Weighting weigh(double[] logLik, double power) {
    findRange(logLik, -Double.MAX_VALUE, "log-likelihood");
    double[] logWeights = new double[size];
    if (max - min < FLAT) {
      return new Weighting(logWeights, 0, 1);
    }
    exponentiate(logLik, 1, likelihoods);
    double rEff = relativeEfficiency();
    exponentiate(logLik, -power, weights);
    System.arraycopy(exponents, 0, logWeights, 0, size);
    Arrays.setAll(terms, s -> -logWeights[s]);
    double k = smoother.smooth(weights, terms, rEff);
    smoother.updateLogs(weights, logWeights);
    return new Weighting(logWeights, k, rEff);
  }

  /** The density of an observation under given weights, on the log scale throughout. */
  public Loo.Point score(double[] logLik, Weighting weighting) {
    findRange(logLik, -Double.MAX_VALUE, "log-likelihood");
    double logScale = exponentiate(logLik, 1, likelihoods);
    double inSample = logScale + Math.log(Stats.mean(likelihoods));
    double[] logWeights = weighting.logWeights;
    FastExp.exp(logWeights, weights, size);
    Arrays.setAll(terms, s -> logWeights[s] + (logLik[s] - logScale));
    max = Stats.max(terms);
    min = Double.NEGATIVE_INFINITY;
    double termScale = exponentiate(terms, 1, terms);
    double termSum = Stats.sum(terms);
    double weightSum = Stats.sum(weights);
    double elpd = logScale + termScale + Math.log(termSum / weightSum);
    double mcse = mcse(termSum, weightSum, weighting.rEff);
    return new Loo.Point(elpd, inSample - elpd, weighting.paretoK, weighting.rEff, mcse);
  }

  /**
   * Scores each observation with the weights that take its whole group out of the posterior.
   *
   * @param members each group's observations, counted from 0
   * @param powers with which each observation's log-likelihood entered the posterior
   * @param logLik gives the draws of the observation at a place in {@code members}, end to end. A
   *     group's places are asked for in order, twice, so only a few need to be in memory.
   */
  public Loo leaveGroupsOut(
      int[][] members, double[] powers, IntFunction<double[]> logLik, Progress progress) {
    Loo.Point[] points = new Loo.Point[powers.length];
    int place = 0;
    for (int[] rows : members) {
      Parallel.checkInterrupt();
      double[] sum = new double[size];
      for (int i = 0; i < rows.length; i++) {
        Vectors.addScaled(sum, powers[rows[i]], logLik.apply(place + i));
      }
      Weighting without = weigh(sum, 1);
      for (int row : rows) {
        points[row] = score(logLik.apply(place++), without);
      }
      progress.report("Leaving out groups", place, points.length);
    }
    return Loo.of(List.of(points), size);
  }

  private void findRange(double[] values, double least, String what) {
    if (values.length != size) {
      throw InputException.of(
          "Expected %s, but found %,d.", Text.count(size, "draw"), values.length);
    }
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int s = 0; s < size; s++) {
      double value = values[s];
      // Once the range has settled, which is soon, this one test is all that a draw costs.
      if (!(value >= low && value <= high)) {
        if (!(value >= least && value <= Double.MAX_VALUE)) {
          throw InputException.of("Draw %d has a %s of %s.", s + 1, what, value);
        }
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    min = low;
    max = high;
  }

  /**
   * Sets {@code out = exp(factor * values - shift)} for values from min to max, and returns the
   * shift, which keeps as many exponents as it can where the fast series is accurate.
   */
  private double exponentiate(double[] values, double factor, double[] out) {
    double halfRange = Math.abs(factor) * (max - min) / 2;
    double origin = factor > 0 ? max : min;
    double top = Math.min(halfRange, FastExp.LIMIT);
    double[] shifted = exponents;
    for (int s = 0; s < shifted.length; s++) {
      shifted[s] = factor * (values[s] - origin) + top;
    }
    if (halfRange <= FastExp.LIMIT) {
      FastExp.expWithinLimit(shifted, out, size);
    } else {
      FastExp.exp(shifted, out, size);
    }
    return factor * origin - top;
  }

  private double relativeEfficiency() {
    double effective = split.effectiveSize(likelihoods);
    return Double.isNaN(effective) ? 1 : effective / size;
  }

  private void rescale(double[] scaledLik, double largest) {
    for (int s = 0; s < size; s++) {
      likelihoods[s] = scaledLik[s] / largest;
    }
  }

  private void invertLikelihoods() {
    for (int s = 0; s < size; s++) {
      weights[s] = 1 / likelihoods[s];
    }
  }

  private Loo.Point linearPoint(double logScale, double k, double rEff) {
    double likelihoodSum = 0;
    double weightSum = 0;
    double termSum = 0;
    for (int s = 0; s < size; s++) {
      double term = weights[s] * likelihoods[s];
      terms[s] = term;
      likelihoodSum += likelihoods[s];
      weightSum += weights[s];
      termSum += term;
    }
    double heldOut = Math.log(termSum / weightSum);
    double inSample = Math.log(likelihoodSum / size);
    double mcse = mcse(termSum, weightSum, rEff);
    return new Loo.Point(logScale + heldOut, inSample - heldOut, k, rEff, mcse);
  }

  /** The relative variance of a self-normalised estimate, as the sd of a log-normal's log. */
  private double mcse(double termSum, double weightSum, double rEff) {
    double perTerm = 1 / termSum;
    double perWeight = 1 / weightSum;
    double variance = 0;
    for (int s = 0; s < size; s++) {
      double influence = terms[s] * perTerm - weights[s] * perWeight;
      variance += influence * influence;
    }
    return Math.sqrt(Math.log1p(variance / rEff));
  }
}
