package io.hierstack.experiments;

import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.verdict.Gain;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;

/**
 * A mean over repeated runs, and its standard error.
 *
 * @param replicates how many runs, splits or weeks the standard error comes from
 */
public record Estimate(double mean, double se, int replicates) {
  /** So many replicates that a t quantile is the normal one. */
  private static final int ENDLESS = 10_000;

  /** A figure whose error is known, or is zero. */
  public static Estimate known(double mean, double se) {
    return new Estimate(mean, se, ENDLESS);
  }

  /** From independent replicates. */
  public static Estimate of(double[] replicates) {
    return new Estimate(
        Stats.mean(replicates),
        Stats.sd(replicates) / Math.sqrt(replicates.length),
        replicates.length);
  }

  /**
   * From random splits of one data set. They share rows, so more of them cannot remove the noise of
   * the data: this is the correction of Nadeau and Bengio (2003).
   */
  public static Estimate ofSplits(double[] splits, int testRows, int allRows) {
    double overlap = (double) testRows / (allRows - testRows);
    return new Estimate(
        Stats.mean(splits),
        Stats.sd(splits) * Math.sqrt(1.0 / splits.length + overlap),
        splits.length);
  }

  /**
   * The mean of values that come in clusters, such as the polls of a week, which share their
   * weights and that week's news. The standard error is the jackknife's, leaving out one cluster at
   * a time. Empty for fewer than two.
   */
  public static Optional<Estimate> ofClusters(Collection<double[]> clusters) {
    int count = clusters.size();
    if (count < 2) {
      return Optional.empty();
    }
    double[] all = clusters.stream().flatMapToDouble(Arrays::stream).toArray();
    double total = Stats.sum(all);
    double[] leavingOneOut =
        clusters.stream()
            .mapToDouble(x -> (total - Stats.sum(x)) / (all.length - x.length))
            .toArray();
    double se = (count - 1) * Stats.sd(leavingOneOut) / Math.sqrt(count);
    return Optional.of(new Estimate(total / all.length, se, count));
  }

  /** The claim that this, usually a paired difference, is above zero. */
  public Claim positive(String statement, String measure) {
    return judged(statement, measure, mean);
  }

  /** The claim that this is below a limit that was fixed beforehand. */
  public Claim below(String statement, String measure, double limit) {
    return judged(statement, measure, limit - mean);
  }

  /** The claim that this lies within a tolerance, fixed beforehand, of a target. */
  public Claim near(String statement, String measure, double target, double tolerance) {
    return judged(statement, measure, tolerance - Math.abs(mean - target));
  }

  /** The mean, to the last digit that its standard error shows. */
  public String meanText() {
    return rounded(mean);
  }

  /** The standard error, to two significant digits. */
  public String seText() {
    return rounded(se);
  }

  @Override
  public String toString() {
    return meanText() + " (SE " + seText() + ")";
  }

  /** The margin is positive when it favours the claim. */
  private Claim judged(String statement, String measure, double margin) {
    return new Claim(
        statement, measure, this, Gain.of("the claim's limit", margin, se, replicates).answer());
  }

  private String rounded(double value) {
    int decimals = se > 0 ? (int) Math.max(0, Math.min(5, 1 - Math.floor(Math.log10(se)))) : 3;
    return Text.fixed(value, decimals);
  }
}
