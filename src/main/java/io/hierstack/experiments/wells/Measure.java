package io.hierstack.experiments.wells;

import io.hierstack.evaluate.Measures;
import io.hierstack.internal.Stats;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * A way to score the test rows.
 *
 * @param sign 1 if more is better, -1 if less is
 * @param score from the log density and the outcome of each row
 */
record Measure(String name, int sign, ToDoubleBiFunction<double[], double[]> score) {
  static final Measure LOG_DENSITY =
      new Measure("mean log density", 1, (lpd, outcomes) -> Stats.mean(lpd));
  static final Measure CALIBRATION =
      new Measure("calibration error", -1, Measures::calibrationError);

  /**
   * The paper's three measures. Its worst rows are a range, so a tenth of the rows stand for it.
   */
  static final List<Measure> JUDGED = List.of(LOG_DENSITY, CALIBRATION, worst(100));

  static final List<Integer> WORST_COUNTS =
      IntStream.of(10, 20, 50, 100, 150, 200).boxed().toList();

  static Measure worst(int rows) {
    return new Measure(
        "worst " + rows + " rows", 1, (lpd, outcomes) -> Measures.worstMean(lpd, rows));
  }
}
