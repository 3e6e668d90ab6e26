package io.hierstack.leaderboard;

import java.util.Map;
import java.util.stream.IntStream;

/** The usual ways to combine the models' forecasts, for one kind of outcome. */
interface Rivals {
  String AVERAGE = "the simple average";
  String GREEDY = "the greedy ensemble";
  String CONSTANT = "a constant forecast";
  String BASE_RATE = "the base rate";

  /** A combination that has been trained. */
  interface Combination {
    double[] summary(int row);
  }

  /** Each combination by name, trained on these rows. */
  Map<String, Combination> train(int[] rows);

  /** About so many of the rows, picked in a pattern that no period in the table can match. */
  static int[] thin(int[] rows, int most) {
    double goldenRatio = (1 + Math.sqrt(5)) / 2;
    return IntStream.range(0, rows.length)
        .filter(i -> (i * goldenRatio - Math.floor(i * goldenRatio)) * rows.length < most)
        .map(i -> rows[i])
        .toArray();
  }
}
