package io.hierstack.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IndexSortTest {
  @Test
  void agreesWithAStableSortOnSmoothTiedSkewedAndInfiniteKeys() {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      int shape = trial % 4;
      double[] keys = new double[random.nextInt(300)];
      Arrays.setAll(
          keys,
          i ->
              switch (shape) {
                case 0 -> random.nextGaussian();
                case 1 -> random.nextInt(4);
                case 2 -> Math.exp(300 * random.nextGaussian());
                default -> Double.MAX_VALUE * (2 * random.nextDouble() - 1);
              });
      int[] indices = IntStream.range(0, keys.length).toArray();
      int[] expected =
          Arrays.stream(indices)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> keys[i]))
              .mapToInt(i -> i)
              .toArray();
      IndexSort.sort(keys, indices, keys.length, new int[keys.length]);
      assertThat(indices).isEqualTo(expected);
    }
  }
}
