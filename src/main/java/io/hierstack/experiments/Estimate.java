package io.hierstack.experiments;

import io.hierstack.internal.Stats;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.util.List;

/** A mean over repeated runs, and its standard error. */
public record Estimate(double mean, double se) {
  /** From independent replicates. */
  public static Estimate of(double[] replicates) {
    return new Estimate(
        Stats.mean(replicates), Stats.sd(replicates) / Math.sqrt(replicates.length));
  }

  /**
   * From random splits of one data set. They share rows, so more of them cannot remove the noise of
   * the data: this is the correction of Nadeau and Bengio (2003).
   */
  public static Estimate ofSplits(double[] splits, int testRows, int allRows) {
    double overlap = (double) testRows / (allRows - testRows);
    return new Estimate(
        Stats.mean(splits), Stats.sd(splits) * Math.sqrt(1.0 / splits.length + overlap));
  }

  /** Draws estimates as points with intervals of two standard errors. */
  public static void plot(Panel panel, Style style, double[] at, List<Estimate> estimates) {
    panel.intervals(style, at, means(estimates), shifted(estimates, -2), shifted(estimates, 2));
  }

  public static double[] means(List<Estimate> estimates) {
    return shifted(estimates, 0);
  }

  /** The claim that this is above zero. */
  public Claim positive(String statement, String measure) {
    return Claim.positive(statement, measure, mean, se);
  }

  /** The claim that this lies within a tolerance of a target. */
  public Claim near(String statement, String measure, double target, double tolerance) {
    return Claim.near(statement, measure, mean, se, target, tolerance);
  }

  private static double[] shifted(List<Estimate> estimates, int errors) {
    return estimates.stream().mapToDouble(each -> each.mean + errors * each.se).toArray();
  }
}
