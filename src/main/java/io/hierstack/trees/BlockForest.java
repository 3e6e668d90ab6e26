package io.hierstack.trees;

import io.hierstack.internal.threads.Parallel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Scores many rows at once. Every fork tests the whole block, four rows to a long, in a loop that
 * the compiler turns into vector instructions. That is several times quicker than walking each row
 * down each tree, as {@link FlatForest} does for a few rows.
 *
 * <p>Each row has 16 bits, which hold the node that it has reached. The root is 1, and the children
 * of node n are 2n and 2n + 1. The top bit is kept for comparisons, so no tree may be deeper than
 * 14.
 */
final class BlockForest {
  private static final int ROWS = 4096;
  private static final long ONES = 0x0001_0001_0001_0001L;
  private static final long TOPS = ONES << 15;

  /** Leaves are summed four outputs to a long, and so many bytes fit in 16 bits. */
  private static final int TREES_IN_A_SUM = 256;

  private final Predictors x;
  private final int from;
  private final int rows;
  private final long[] nodes;
  private final long[] zeros;

  /** As [feature][row / 4]. A mirrored rank is the top rank less the rank. */
  private final long[][] values;

  private final long[][] mirrored;

  /** For each category, a bit for each level that occurs in the block. */
  private final long[] occurring;

  private final Map<Cut.ByLevels, long[]> byLevels = new HashMap<>();

  /** The present tree's values, as [output / 4][node], each raised by 128. */
  private final long[][] leaves;

  private BlockForest(Predictors x, int from, int outputs, int depth) {
    this.x = x;
    this.from = from;
    rows = Math.min(ROWS, x.rows - from);
    nodes = new long[(rows + 3) / 4];
    zeros = new long[nodes.length];
    leaves = new long[(outputs + 3) / 4][2 << depth];
    values = new long[x.features.length][];
    mirrored = new long[values.length][];
    occurring = new long[values.length];
    for (int f = 0; f < values.length; f++) {
      values[f] = packed(f, value -> value);
      mirrored[f] = packed(f, value -> Predictors.TOP_RANK - value);
      for (int row = from; row < from + rows; row++) {
        occurring[f] |= 1L << x.features[f][row];
      }
    }
  }

  /** The sums of each row's leaves, as [row * outputs + output]. */
  static int[] sums(List<Tree> trees, Predictors x, int outputs) {
    int depth = trees.stream().mapToInt(BlockForest::depth).max().orElse(0);
    int[] sums = new int[x.rows * outputs];
    Parallel.forEach(
        (x.rows + ROWS - 1) / ROWS,
        number -> {
          BlockForest block = new BlockForest(x, number * ROWS, outputs, depth);
          for (int first = 0; first < trees.size(); first += TREES_IN_A_SUM) {
            block.add(
                trees.subList(first, Math.min(trees.size(), first + TREES_IN_A_SUM)),
                sums,
                outputs);
          }
        });
    return sums;
  }

  private static int depth(Tree tree) {
    return tree instanceof Tree.Fork fork
        ? 1 + Math.max(depth(fork.left()), depth(fork.right()))
        : 0;
  }

  private void add(List<Tree> trees, int[] sums, int outputs) {
    long[][] totals = new long[leaves.length][4 * nodes.length];
    for (Tree tree : trees) {
      Arrays.fill(nodes, ONES);
      descend(tree, 1);
      for (int word = 0; word < leaves.length; word++) {
        addLeaves(nodes, leaves[word], totals[word]);
      }
    }
    for (int row = 0; row < rows; row++) {
      for (int q = 0; q < outputs; q++) {
        sums[(from + row) * outputs + q] +=
            (char) (totals[q / 4][row] >>> (q % 4 * 16)) - 128 * trees.size();
      }
    }
  }

  private void descend(Tree tree, int node) {
    if (tree instanceof Tree.Leaf leaf) {
      for (int q = 0; q < leaf.values().length; q++) {
        long earlier = q % 4 == 0 ? 0 : leaves[q / 4][node];
        leaves[q / 4][node] = earlier | ((leaf.values()[q] + 128L) << (q % 4 * 16));
      }
    } else if (tree instanceof Tree.Fork fork) {
      if (fork.split() instanceof Cut.ByRanks cut) {
        long[] second =
            cut.sign() == 0 ? zeros : (cut.sign() > 0 ? values : mirrored)[cut.second()];
        int limit = cut.cut() + (cut.sign() < 0 ? Predictors.TOP_RANK : 0);
        turn(nodes, node * ONES, values[cut.first()], second, (0x7fff - limit) * ONES);
      } else if (fork.split() instanceof Cut.ByLevels cut) {
        long[] right =
            byLevels.computeIfAbsent(
                new Cut.ByLevels(cut.feature(), cut.levels() & occurring[cut.feature()]),
                own -> packed(own.feature(), level -> (int) (~own.levels() >>> level) & 1));
        turn(nodes, node * ONES, right, zeros, 0x7fff * ONES);
      }
      descend(fork.left(), 2 * node);
      descend(fork.right(), 2 * node + 1);
    }
  }

  /** Moves the rows at this node to its left child, or its right if their sum sets the top bit. */
  private static void turn(long[] nodes, long node, long[] a, long[] b, long offset) {
    for (int i = 0; i < nodes.length; i++) {
      long here = (TOPS - (nodes[i] ^ node)) & TOPS;
      nodes[i] += ((here - (here >>> 15)) & node) + ((here & (a[i] + b[i] + offset)) >>> 15);
    }
  }

  private static void addLeaves(long[] nodes, long[] leaves, long[] totals) {
    for (int i = 0; i < nodes.length; i++) {
      long four = nodes[i];
      totals[4 * i] += leaves[(char) four];
      totals[4 * i + 1] += leaves[(char) (four >>> 16)];
      totals[4 * i + 2] += leaves[(char) (four >>> 32)];
      totals[4 * i + 3] += leaves[(char) (four >>> 48)];
    }
  }

  private long[] packed(int feature, IntUnaryOperator change) {
    long[] packed = new long[nodes.length];
    for (int i = 0; i < rows; i++) {
      packed[i / 4] |= (long) change.applyAsInt(x.features[feature][from + i]) << (i % 4 * 16);
    }
    return packed;
  }
}
