package io.hierstack.experiments.gp;

import io.hierstack.common.InputException;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Pairs of x and y from the regression with outliers of Neal (1998): read, or simulated. */
record GpData(double[] x, double[] y) {
  static final String SOURCE =
      "Neal's file is gp/odata.txt in https://github.com/yao-yl/hierarchical-stacking-code.";

  private static final int NEAL_ROWS = 200;
  private static final double NOISE_SD = 0.1;
  private static final double OUTLIER_SD = 1;
  private static final double OUTLIER_SHARE = 0.05;

  static double trueMean(double x) {
    return 0.3 + 0.4 * x + 0.5 * Math.sin(2.7 * x) + 1.1 / (1 + x * x);
  }

  /** A fresh response at x. */
  static double respond(double x, UniformRandomProvider random) {
    double sd = random.nextDouble() < OUTLIER_SHARE ? OUTLIER_SD : NOISE_SD;
    return trueMean(x) + sd * ZigguratSampler.NormalizedGaussian.of(random).sample();
  }

  static GpData simulate(int rows, long seed) {
    UniformRandomProvider random = Seeds.stream(seed);
    double[] x = ZigguratSampler.NormalizedGaussian.of(random).samples(rows).toArray();
    return new GpData(x, Arrays.stream(x).map(at -> respond(at, random)).toArray());
  }

  /** Reads Neal's format: x and y on each line, with spaces between and no header. */
  static GpData read(Path file) {
    List<String> lines = lines(file);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        rows.add(pair(lines.get(i), file, i + 1));
      }
    }
    if (rows.size() != NEAL_ROWS) {
      throw InputException.of(
          "%s has %s, but the study needs %d. %s",
          file, Text.count(rows.size(), "row"), NEAL_ROWS, SOURCE);
    }
    GpData all =
        new GpData(
            rows.stream().mapToDouble(row -> row[0]).toArray(),
            rows.stream().mapToDouble(row -> row[1]).toArray());
    if (!all.firstHalf().varies() || !all.secondHalf().varies()) {
      throw InputException.of("%s: x and y must vary in both halves. %s", file, SOURCE);
    }
    return all;
  }

  int size() {
    return x.length;
  }

  GpData firstHalf() {
    return rows(0, size() / 2);
  }

  GpData secondHalf() {
    return rows(size() / 2, size());
  }

  String sha256() {
    return Sha256.of(Json.writeCompact(List.of(x, y)));
  }

  private boolean varies() {
    return Arrays.stream(x).distinct().count() > 1 && Arrays.stream(y).distinct().count() > 1;
  }

  private GpData rows(int from, int to) {
    return new GpData(Arrays.copyOfRange(x, from, to), Arrays.copyOfRange(y, from, to));
  }

  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      String problem =
          Files.isDirectory(file)
              ? "is a folder, not a file"
              : Files.exists(file) ? "cannot be read as text" : "does not exist";
      throw new InputException(Text.format("%s %s. %s", file, problem, SOURCE), e);
    }
  }

  private static double[] pair(String line, Path file, int number) {
    String problem =
        Text.format("%s, line %d: expected two numbers, x and y. %s", file, number, SOURCE);
    try {
      double[] pair =
          Arrays.stream(line.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
      if (pair.length != 2 || !Double.isFinite(pair[0] + pair[1])) {
        throw new InputException(problem);
      }
      return pair;
    } catch (NumberFormatException e) {
      throw new InputException(problem, e);
    }
  }
}
