package io.hierstack.report;

import io.hierstack.internal.math.Stats;
import java.util.Arrays;

/**
 * Local linear regression with a tricube kernel over the nearest rows, and sandwich standard
 * errors. Rows are first gathered into narrow bins, so that the cost hardly grows with their
 * number.
 */
final class Smoother {
  private static final int BINS = 200;
  private static final int POINTS = 40;

  private final RowBins bins;
  private final double[] binX;
  private final double[] grid;
  private final double[] reach;

  Smoother(double[] x) {
    bins = RowBins.ofBins(x, BINS);
    binX = bins.means(x);
    double from = Stats.quantile(x, 0.01);
    double to = Stats.quantile(x, 0.99);
    grid = new double[POINTS];
    Arrays.setAll(grid, j -> from + (to - from) * j / (POINTS - 1));
    double span = Math.min(0.9, 1.5 * Math.pow(x.length, -0.2));
    reach = Arrays.stream(grid).map(at -> reach(at, span * x.length)).toArray();
  }

  /** Where the curve is evaluated: evenly, over the central 98% of the rows. */
  double[] grid() {
    return grid.clone();
  }

  /** Leaves out values that are not finite. */
  Band smooth(double[] y) {
    double[] counts = new double[binX.length];
    double[] means = new double[binX.length];
    double[] squares = new double[binX.length];
    for (int b = 0; b < binX.length; b++) {
      double[] own = Arrays.stream(bins.values(b, y)).filter(Double::isFinite).toArray();
      counts[b] = own.length;
      means[b] = own.length == 0 ? 0 : Stats.mean(own);
      squares[b] = own.length == 0 ? 0 : Stats.variance(own) * (own.length - 1);
    }
    Band band = new Band(grid.length);
    for (int j = 0; j < grid.length; j++) {
      fitLine(j, counts, means, squares, band);
    }
    return band;
  }

  private void fitLine(int j, double[] counts, double[] means, double[] squares, Band band) {
    double[] offset = Arrays.stream(binX).map(x -> (x - grid[j]) / reach[j]).toArray();
    double[] kernel = Arrays.stream(offset).map(Smoother::tricube).toArray();
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double t0 = 0;
    double t1 = 0;
    for (int b = 0; b < binX.length; b++) {
      double weight = kernel[b] * counts[b];
      s0 += weight;
      s1 += weight * offset[b];
      s2 += weight * offset[b] * offset[b];
      t0 += weight * means[b];
      t1 += weight * offset[b] * means[b];
    }
    double determinant = s0 * s2 - s1 * s1;
    if (!(determinant > 1e-12 * s0 * s0)) {
      band.set(j, Double.NaN, Double.NaN);
      return;
    }
    double level = (s2 * t0 - s1 * t1) / determinant;
    double slope = (s0 * t1 - s1 * t0) / determinant;
    double variance = 0;
    for (int b = 0; b < binX.length; b++) {
      double influence = kernel[b] * (s2 - s1 * offset[b]) / determinant;
      double miss = means[b] - level - slope * offset[b];
      variance += influence * influence * (squares[b] + counts[b] * miss * miss);
    }
    band.set(j, level, Math.sqrt(variance));
  }

  /** The distance that takes in this many rows, and at least four bins. */
  private double reach(double at, double rows) {
    double[] nearness = Arrays.stream(binX).map(x -> -Math.abs(x - at)).toArray();
    int[] nearest = Picks.descending(nearness);
    int taken = 0;
    for (int found = 0; taken < nearest.length && (found < rows || taken < 4); taken++) {
      found += bins.size(nearest[taken]);
    }
    return -1.05 * nearness[nearest[taken - 1]];
  }

  private static double tricube(double offset) {
    return Math.pow(Math.max(0, 1 - Math.pow(Math.abs(offset), 3)), 3);
  }
}
