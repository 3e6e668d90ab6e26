package io.hierstack.posterior;

import io.hierstack.draws.Draws;
import java.util.Arrays;

/** At most so many of a fit's draws, evenly spaced, read by variable. */
public record Thinned(Draws all, int most) {
  public int size() {
    return Math.min(most, all.size());
  }

  /** As [element][draw]. */
  double[][] vector(String name, int length) {
    double[][] elements = new double[length][];
    Arrays.setAll(elements, i -> column(name + "." + (i + 1)));
    return elements;
  }

  /** As [column][row][draw]. */
  double[][][] matrix(String name, int rows, int columns) {
    double[][][] elements = new double[columns][rows][];
    for (int c = 0; c < columns; c++) {
      for (int r = 0; r < rows; r++) {
        elements[c][r] = column(name + "." + (r + 1) + "." + (c + 1));
      }
    }
    return elements;
  }

  private double[] column(String name) {
    double[] column = all.column(name);
    double[] kept = new double[size()];
    for (int s = 0; s < kept.length; s++) {
      kept[s] = column[(int) ((long) s * column.length / kept.length)];
      if (!Double.isFinite(kept[s])) {
        throw new IllegalArgumentException("a draw of " + name + " is " + kept[s]);
      }
    }
    return kept;
  }
}
