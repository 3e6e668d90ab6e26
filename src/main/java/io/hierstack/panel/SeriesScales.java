package io.hierstack.panel;

import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The size of a series as MASE takes it: the mean absolute change from one outcome to the next. */
final class SeriesScales {
  /** The mean of fewer changes is often near zero by chance, and would blow up one series' loss. */
  private static final int FEWEST_CHANGES = 5;

  private SeriesScales() {}

  /**
   * Each row's scale, from the outcomes known at its origin. Until enough are, the first few of its
   * series stand in. A series that never changes takes its level, or the others' usual scale.
   */
  static double[] of(int[][] series, double[] origins, double[] dates, double[] outcomes) {
    double[] scales = new double[outcomes.length];
    for (int[] rows : series) {
      NavigableMap<Double, Double> history = new TreeMap<>();
      Arrays.stream(rows).forEach(row -> history.put(dates[row], outcomes[row]));
      NavigableMap<Double, Double> known = byDate(history);
      for (int row : rows) {
        Map.Entry<Double, Double> scale =
            known.floorEntry(Math.max(origins[row], known.isEmpty() ? 0 : known.firstKey()));
        scales[row] = scale == null ? Math.abs(outcomes[row]) : scale.getValue();
      }
    }
    double[] positive = Arrays.stream(scales).filter(scale -> scale > 0).toArray();
    double usual = positive.length == 0 ? 1 : Stats.quantile(positive, 0.5);
    return Arrays.stream(scales).map(scale -> scale > 0 ? scale : usual).toArray();
  }

  private static NavigableMap<Double, Double> byDate(NavigableMap<Double, Double> history) {
    NavigableMap<Double, Double> scales = new TreeMap<>();
    double previous = history.firstEntry().getValue();
    double total = 0;
    int changes = 0;
    for (Map.Entry<Double, Double> point : history.tailMap(history.firstKey(), false).entrySet()) {
      total += Math.abs(point.getValue() - previous);
      previous = point.getValue();
      changes++;
      if (total > 0 && changes >= Math.min(FEWEST_CHANGES, history.size() - 1)) {
        scales.put(point.getKey(), total / changes);
      }
    }
    return scales;
  }
}
