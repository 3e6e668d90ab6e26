package io.hierstack.hub;

import java.util.Arrays;
import java.util.Optional;
import java.util.TreeMap;

/** The levels and values of one forecast, gathered in any order and from any number of files. */
final class Quantiles {
  /** Levels that were stored in single precision must equal those that were not. */
  private static final double LEVEL_GRID = 1e6;

  private double[] pairs = new double[48];
  private int size;

  void add(double level, double value) {
    if (size == pairs.length) {
      pairs = Arrays.copyOf(pairs, 2 * size);
    }
    pairs[size++] = Math.rint(level * LEVEL_GRID) / LEVEL_GRID;
    pairs[size++] = value;
  }

  Quantiles addAll(Quantiles more) {
    for (int i = 0; i < more.size; i += 2) {
      add(more.pairs[i], more.pairs[i + 1]);
    }
    return this;
  }

  /** Empty if one level has two values, or fewer than two levels inside (0, 1) have one. */
  Optional<Forecast> forecast() {
    TreeMap<Double, Double> byLevel = new TreeMap<>();
    for (int i = 0; i < size; i += 2) {
      double value = pairs[i + 1];
      if (pairs[i] > 0 && pairs[i] < 1 && !Double.isNaN(value)) {
        Double earlier = byLevel.put(pairs[i], value);
        if (earlier != null && earlier != value) {
          return Optional.empty();
        }
      }
    }
    return byLevel.size() < 2
        ? Optional.empty()
        : Optional.of(
            new Forecast(
                byLevel.keySet().stream().mapToDouble(level -> level).toArray(),
                byLevel.values().stream().mapToDouble(value -> value).toArray()));
  }
}
