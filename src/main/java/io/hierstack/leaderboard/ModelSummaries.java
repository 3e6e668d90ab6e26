package io.hierstack.leaderboard;

import io.hierstack.internal.math.Vectors;
import io.hierstack.internal.threads.Parallel;
import io.hierstack.predictive.Predictions;
import io.hierstack.predictive.Predictive;
import java.util.Arrays;
import java.util.Optional;

/** Every model's summary of every row. A missing forecast is given the average of the others. */
final class ModelSummaries {
  private final int width;
  private final float[][] byModel;
  private final float[] average;
  private final boolean[][] present;

  ModelSummaries(Predictions predictions, Summaries summaries) {
    int rows = predictions.table().rowCount();
    width = summaries.width();
    byModel = new float[predictions.models().size()][rows * width];
    average = new float[rows * width];
    present = new boolean[byModel.length][rows];
    Parallel.forEach(rows, row -> read(predictions, summaries, row));
  }

  int count() {
    return byModel.length;
  }

  float[] of(int model) {
    return byModel[model];
  }

  boolean has(int model, int row) {
    return present[model][row];
  }

  boolean anyHas(int row) {
    return Arrays.stream(present).anyMatch(model -> model[row]);
  }

  /** One number of the average of the models' summaries. */
  double average(int row, int position) {
    return average[row * width + position];
  }

  double[] average(int row) {
    double[] summary = new double[width];
    Arrays.setAll(summary, position -> average(row, position));
    return summary;
  }

  /** The weighted average of the models' summaries. Most weights are zero. */
  double[] weighted(double[] weights, int row) {
    double[] summary = new double[width];
    for (int k = 0; k < weights.length; k++) {
      for (int j = 0; weights[k] != 0 && j < width; j++) {
        summary[j] += weights[k] * byModel[k][row * width + j];
      }
    }
    return summary;
  }

  /** One number of that average, for every row. */
  double[] weightedAt(double[] weights, int position) {
    double[] sums = new double[average.length / width];
    for (int k = 0; k < weights.length; k++) {
      for (int row = 0; weights[k] != 0 && row < sums.length; row++) {
        sums[row] += weights[k] * byModel[k][row * width + position];
      }
    }
    return sums;
  }

  private void read(Predictions predictions, Summaries summaries, int row) {
    double[] total = new double[width];
    int count = 0;
    for (int k = 0; k < byModel.length; k++) {
      Optional<Predictive> forecast = predictions.get(row, k);
      if (forecast.isPresent()) {
        double[] summary = summaries.of(forecast.get(), row);
        Summaries.store(summary, row, byModel[k]);
        Vectors.addScaled(total, 1, summary);
        present[k][row] = true;
        count++;
      }
    }
    for (int j = 0; j < width; j++) {
      average[row * width + j] = (float) (total[j] / count);
    }
    for (int k = 0; k < byModel.length; k++) {
      if (!present[k][row]) {
        System.arraycopy(average, row * width, byModel[k], row * width, width);
      }
    }
  }
}
