package io.hierstack.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A source whose column i is the sum of another's columns {@code members[i]}. */
record SumsOfElements(DrawSource source, int[][] members) implements DrawSource {
  @Override
  public void copy(int first, int count, double[][] into) {
    // Neighbouring columns are read together, since each read of a file visits every draw.
    NavigableMap<Integer, List<double[]>> targets = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      Arrays.fill(into[i], 0);
      for (int member : members[first + i]) {
        targets.computeIfAbsent(member, column -> new ArrayList<>()).add(into[i]);
      }
    }
    double[][] block = new double[CACHED_WIDTH][count == 0 ? 0 : into[0].length];
    while (!targets.isEmpty()) {
      int start = targets.firstKey();
      NavigableMap<Integer, List<double[]>> near = targets.headMap(start + CACHED_WIDTH, false);
      source.copy(start, near.lastKey() - start + 1, block);
      near.forEach(
          (column, sums) ->
              sums.forEach(sum -> Arrays.setAll(sum, s -> sum[s] + block[column - start][s])));
      near.clear();
    }
  }

  @Override
  public String locate(int draw) {
    return source.locate(draw);
  }
}
