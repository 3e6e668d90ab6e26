package io.hierstack.experiments.election;

import io.hierstack.internal.Stats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How far a method lets a state's weights stray from those of the other states. */
final class Shrinkage {
  private Shrinkage() {}

  /** The mean total-variation distance from the average polled state, by a state's poll count. */
  static Map<Integer, Double> distanceByPolls(List<WeekFit> fits, Weighting method) {
    List<Map.Entry<Integer, Double>> distances = new ArrayList<>();
    for (WeekFit fit : fits) {
      int[] counts = fit.week().trainingPollsByState();
      int[] polled = IntStream.range(0, counts.length).filter(s -> counts[s] > 0).toArray();
      double[][] weights =
          Arrays.stream(polled).mapToObj(s -> fit.weights(method, s)).toArray(double[][]::new);
      double[] average = Arrays.stream(Stats.transpose(weights)).mapToDouble(Stats::mean).toArray();
      for (int i = 0; i < polled.length; i++) {
        distances.add(Map.entry(counts[polled[i]], distance(weights[i], average)));
      }
    }
    return distances.stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey, TreeMap::new, Collectors.averagingDouble(Map.Entry::getValue)));
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> Math.abs(a[k] - b[k])).sum() / 2;
  }
}
