package io.hierstack.experiments.wells;

import io.hierstack.evaluate.Measures;
import io.hierstack.internal.math.Stats;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A way to score the test rows.
 *
 * @param score from the log density and the outcome of each row
 */
record Criterion(
    String name, boolean higherIsBetter, ToDoubleBiFunction<double[], double[]> score) {
  static final Criterion LOG_DENSITY =
      new Criterion("mean log density", true, (lpd, outcomes) -> Stats.mean(lpd));
  static final Criterion CALIBRATION =
      new Criterion("calibration error", false, Criterion::calibrationError);

  static final List<Integer> WORST_COUNTS =
      IntStream.rangeClosed(1, 20).mapToObj(tens -> 10 * tens).toList();

  static final List<Criterion> ALL =
      Stream.concat(
              Stream.of(LOG_DENSITY, CALIBRATION), WORST_COUNTS.stream().map(Criterion::worst))
          .toList();

  private static final int BINS = 20;

  /** The paper's three measures. As in its sweep, the worst rows number a tenth of the sample. */
  static List<Criterion> atSize(int trainingRows) {
    return List.of(LOG_DENSITY, CALIBRATION, worst(trainingRows / 10));
  }

  static Criterion worst(int rows) {
    return new Criterion(
        "worst " + rows + " rows", true, (lpd, outcomes) -> Measures.worstMean(lpd, rows));
  }

  /**
   * The paper's form, in which every bin that has rows counts alike. That of {@link
   * Measures#calibrationError} weights a bin by its rows, and is far less noisy.
   */
  private static double calibrationError(double[] lpd, double[] outcomes) {
    double[] chances = Measures.probabilities(lpd, outcomes);
    double[] excess = new double[BINS];
    int[] rows = new int[BINS];
    for (int i = 0; i < chances.length; i++) {
      int bin = Math.min(BINS - 1, (int) (chances[i] * BINS));
      excess[bin] += chances[i] - outcomes[i];
      rows[bin]++;
    }
    return IntStream.range(0, BINS)
        .filter(bin -> rows[bin] > 0)
        .mapToDouble(bin -> Math.abs(excess[bin]) / rows[bin])
        .average()
        .orElseThrow();
  }
}
