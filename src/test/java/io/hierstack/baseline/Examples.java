package io.hierstack.baseline;

import io.hierstack.internal.math.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Log densities by model and row. */
final class Examples {
  static final double NEVER = Double.NEGATIVE_INFINITY;
  static final List<String> WELLS_MODELS =
      List.of("linear", "log", "spline_arsenic", "spline_dist", "years");

  private Examples() {}

  /** The rows (0.8, 0.2) three times and (0.2, 0.8) once. */
  static double[][] threeToOne() {
    double high = Math.log(0.8);
    double low = Math.log(0.2);
    return new double[][] {{high, high, high, low}, {low, low, low, high}};
  }

  static double[][] wells() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("testdata/wells/train.csv"));
    double[][] lpd = new double[WELLS_MODELS.size()][lines.size() - 1];
    for (int i = 1; i < lines.size(); i++) {
      String[] cells = lines.get(i).split(",", -1);
      for (int k = 0; k < lpd.length; k++) {
        lpd[k][i - 1] = Double.parseDouble(cells[cells.length - lpd.length + k]);
      }
    }
    return lpd;
  }

  static double[][] random(int models, int rows, double spread, long seed) {
    UniformRandomProvider random = Seeds.stream(seed);
    double[][] lpd = new double[models][];
    Arrays.setAll(lpd, k -> random.doubles(rows).map(u -> -spread * u).toArray());
    return lpd;
  }

  static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
