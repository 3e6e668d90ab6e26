package io.hierstack.encoding;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Gp;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;

/** Chooses the form and the size of a Gaussian process. */
final class GpPlan {
  static final int MOST_FUNCTIONS = 2000;

  static final int MOST_POINTS = 1000;

  /** By number of inputs: the most points for which the exact form is still the quicker. */
  private static final int[] FEW_POINTS = {80, 120, 150};

  /** By number of inputs: the most waves along each axis that are chosen unasked. */
  private static final int[] MOST_WAVES = {120, 16, 7};

  /** 97% of the prior's length scales are longer. */
  private static final double FINE_LENGTH_SCALE = 0.12;

  private GpPlan() {}

  static Basis learn(Gp term, Table table) {
    GpAxes axes = GpAxes.learn(term, table);
    double[][] coordinates = axes.coordinates(Fields.of(table));
    int[] distinct = Grouping.of(List.of(coordinates), table.rowCount()).firstRows();
    int dimension = coordinates.length;
    boolean exact =
        switch (term.form()) {
          case EXACT -> true;
          case HILBERT -> false;
          case AUTO ->
              dimension > FEW_POINTS.length || distinct.length <= FEW_POINTS[dimension - 1];
        };
    return exact
        ? exact(term, axes, Inputs.select(coordinates, distinct))
        : hilbert(term, axes, coordinates);
  }

  private static Basis exact(Gp term, GpAxes axes, double[][] coordinates) {
    double[][] points = Stats.transpose(coordinates);
    if (points.length > MOST_POINTS) {
      throw InputException.of(
          "%s has %,d distinct inputs; an exact process takes at most %,d. Use basis=hilbert"
              + " (best with up to three inputs), or add one gp() for each input.",
          term, points.length, MOST_POINTS);
    }
    Arrays.sort(points, Arrays::compare);
    return new ExactGpBasis(axes, points);
  }

  private static Basis hilbert(Gp term, GpAxes axes, double[][] coordinates) {
    int dimension = coordinates.length;
    // With several inputs a wide box would spread the few waves too thinly.
    double margin = term.margin().orElse(dimension == 1 ? 2 : 1);
    double[] lower = new double[dimension];
    double[] upper = new double[dimension];
    double widest = 0;
    for (int d = 0; d < dimension; d++) {
      lower[d] = Arrays.stream(coordinates[d]).min().orElseThrow() - margin;
      upper[d] = Stats.max(coordinates[d]) + margin;
      widest = Math.max(widest, upper[d] - lower[d]);
    }
    int fine = (int) Math.ceil(HilbertBasis.RESOLUTION * widest / 2 / FINE_LENGTH_SCALE);
    int affordable = dimension > MOST_WAVES.length ? 4 : MOST_WAVES[dimension - 1];
    int waves = term.basis().orElse(Math.min(fine, affordable));
    if (Math.pow(waves, dimension) > MOST_FUNCTIONS) {
      throw InputException.of(
          "%s needs %d^%d basis functions; the limit is %,d. Lower basis=, or add one gp()"
              + " for each input.",
          term, waves, dimension, MOST_FUNCTIONS);
    }
    return new HilbertBasis(axes, lower, upper, waves, margin);
  }
}
