package io.hierstack.leaderboard;

import io.hierstack.predictive.Predictive;
import java.util.Map;

/**
 * Reduces each forecast to the few numbers that its losses need. One forecaster's summaries lie row
 * after row in one array of floats, so that a hundred models fit in memory.
 */
interface Summaries {
  /** How many numbers a summary has. */
  int width();

  double[] of(Predictive forecast, int row);

  /** For each measure, a value for each of these rows. The measure is their weighted mean. */
  Map<Measure, double[]> measure(float[] summaries, int[] rows);

  static void store(double[] summary, int row, float[] summaries) {
    for (int j = 0; j < summary.length; j++) {
      summaries[row * summary.length + j] = (float) summary[j];
    }
  }
}
