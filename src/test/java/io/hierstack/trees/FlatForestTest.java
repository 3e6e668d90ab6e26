package io.hierstack.trees;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.internal.math.Seeds;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class FlatForestTest {
  private static final int ROWS = 4301;
  private static final int OUTPUTS = 6;

  private final UniformRandomProvider random = Seeds.stream(1);

  @Test
  void itSumsTheSameLeavesAsTheTreesThatItCompiles() {
    // Ranks of exactly 0 and 1, and all 64 levels, reach the ends of its table of turns.
    List<double[]> ranks =
        Stream.generate(() -> random.ints(ROWS, 0, 9).mapToDouble(n -> n / 8.0).toArray())
            .limit(4)
            .toList();
    List<int[]> levels = List.of(random.ints(ROWS, 0, Predictors.LEVELS).toArray());
    Predictors x = Predictors.of(OUTPUTS, ranks, levels, List.of());
    List<Tree> trees = IntStream.range(0, 300).mapToObj(t -> tree(x, t % 8)).toList();

    int[] expected = new int[ROWS * OUTPUTS];
    RowSet all = new RowSet(x, IntStream.range(0, ROWS).toArray());
    trees.forEach(tree -> tree.addTo(expected, all, 0, ROWS));

    assertThat(new FlatForest(trees, OUTPUTS).sums(x)).isEqualTo(expected);
    assertThat(BlockForest.sums(trees, x, OUTPUTS)).isEqualTo(expected);
  }

  private Tree tree(Predictors x, int depth) {
    if (depth == 0 || random.nextInt(6) == 0) {
      byte[] values = new byte[OUTPUTS];
      random.nextBytes(values);
      return new Tree.Leaf(values);
    }
    return new Tree.Fork(
        Cut.random(x, random.nextInt(ROWS), random), tree(x, depth - 1), tree(x, depth - 1));
  }
}
