package io.hierstack.leaderboard;

import static io.hierstack.internal.math.Stats.each;

import io.hierstack.internal.math.Losses;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Summarises a forecast of a number by 19 quantiles, its mean and its median. Each is held as its
 * excess over the outcome, which a float holds precisely however large the outcome is.
 *
 * @param scales for each row of a panel; otherwise empty
 */
record NumberSummaries(Predictions predictions, double[] scales) implements Summaries {
  static final double[] LEVELS = IntStream.range(1, 20).mapToDouble(i -> i / 20.0).toArray();
  static final int MIDDLE = LEVELS.length / 2;
  static final int HIGHEST = LEVELS.length - 1;
  static final int MEAN = LEVELS.length;

  /**
   * Apart from the quantiles, as a rival may choose its median by one loss and those by another.
   */
  static final int MEDIAN = MEAN + 1;

  static final int WIDTH = MEDIAN + 1;

  @Override
  public int width() {
    return WIDTH;
  }

  /** A forecast whose tails are too heavy for a mean is judged by its median. */
  @Override
  public double[] of(Predictive forecast, int row) {
    double[] summary = new double[WIDTH];
    for (int j = 0; j < LEVELS.length; j++) {
      summary[j] = forecast.quantile(LEVELS[j]);
    }
    summary[MEDIAN] = summary[MIDDLE];
    summary[MEAN] = Double.isFinite(forecast.mean()) ? forecast.mean() : summary[MEDIAN];
    double outcome = predictions.observed(row);
    Arrays.setAll(summary, j -> summary[j] - outcome);
    return summary;
  }

  @Override
  public Map<Measure, double[]> measure(float[] summaries, int[] rows) {
    double[] crps = each(rows, row -> crps(summaries, row * WIDTH));
    double[] errors = each(rows, row -> Math.abs(summaries[row * WIDTH + MEDIAN]));
    Map<Measure, double[]> measures = new LinkedHashMap<>();
    if (scales.length > 0) {
      measures.put(Loss.MASE, scaled(errors, rows));
      measures.put(Loss.SCALED_PINBALL, scaled(crps, rows));
    }
    measures.put(Loss.RMSE, each(rows, row -> Math.pow(summaries[row * WIDTH + MEAN], 2)));
    measures.put(Loss.MAE, errors);
    measures.put(Loss.CRPS, crps);
    measures.put(
        Measure.Check.COVERAGE_90,
        each(
            rows,
            row -> summaries[row * WIDTH] <= 0 && summaries[row * WIDTH + HIGHEST] >= 0 ? 1 : 0));
    measures.put(
        Measure.Check.WIDTH_90,
        each(rows, row -> summaries[row * WIDTH + HIGHEST] - summaries[row * WIDTH]));
    return measures;
  }

  private static double crps(float[] summaries, int start) {
    double sum = 0;
    for (int j = 0; j < LEVELS.length; j++) {
      sum += Losses.pinball(LEVELS[j], summaries[start + j]);
    }
    return 2 * sum / LEVELS.length;
  }

  private double[] scaled(double[] losses, int[] rows) {
    return IntStream.range(0, rows.length).mapToDouble(i -> losses[i] / scales[rows[i]]).toArray();
  }
}
