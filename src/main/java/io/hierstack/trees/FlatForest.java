package io.hierstack.trees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Trees compiled to arrays, to score one row at a time. All trees take each step together and with
 * no branch, so the processor overlaps their reads and never guesses a turn wrongly.
 *
 * <p>A node adds two of the row's values to an offset, and finds there in {@code turns} whether to
 * go to its first child or its second. For a cut by ranks that part of the table is one step from 0
 * to 1, and for a cut by levels it has an entry for each level. A leaf is its own first child.
 */
final class FlatForest {
  /** A node holds its first child, its offset, and the places of its two values. */
  private static final int WIDTH = 3;

  /** A sum or difference of two ranks lies less than this far from any cut. */
  private static final int REACH = 4096;

  private final int trees;
  private final int outputs;
  private final int depth;

  /** Level by level, so that the roots come first and every step reads forwards. */
  private final int[] nodes;

  private final byte[] turns;

  /** As [node * outputs + output]. */
  private final byte[] leaves;

  FlatForest(List<Tree> roots, int outputs) {
    List<Tree> all = new ArrayList<>(roots);
    int levels = 0;
    for (int from = 0; from < all.size(); levels++) {
      for (int to = all.size(); from < to; from++) {
        if (all.get(from) instanceof Tree.Fork fork) {
          all.addAll(List.of(fork.left(), fork.right()));
        }
      }
    }
    this.trees = roots.size();
    this.outputs = outputs;
    this.depth = levels - 1;
    this.nodes = new int[WIDTH * all.size()];
    this.leaves = new byte[outputs * all.size()];
    Map<Long, Integer> offsets = new HashMap<>();
    int child = trees;
    for (int n = 0; n < all.size(); n++) {
      if (all.get(n) instanceof Tree.Leaf leaf) {
        set(n, n, 0, 0, 0);
        System.arraycopy(leaf.values(), 0, leaves, n * outputs, outputs);
      } else if (all.get(n) instanceof Tree.Fork fork) {
        if (fork.split() instanceof Cut.ByRanks cut) {
          int second = cut.sign() == 0 ? 0 : place(cut.second()) + (cut.sign() < 0 ? 1 : 0);
          set(n, child, REACH - cut.cut(), place(cut.first()), second);
        } else if (fork.split() instanceof Cut.ByLevels cut) {
          int next = 2 * REACH + Predictors.LEVELS * offsets.size();
          set(
              n,
              child,
              offsets.computeIfAbsent(cut.levels(), set -> next),
              place(cut.feature()),
              0);
        }
        child += 2;
      }
    }
    this.turns = new byte[2 * REACH + Predictors.LEVELS * offsets.size()];
    Arrays.fill(turns, REACH + 1, 2 * REACH, (byte) 1);
    offsets.forEach(
        (left, offset) -> {
          for (int level = 0; level < Predictors.LEVELS; level++) {
            turns[offset + level] = (byte) (~left >>> level & 1);
          }
        });
  }

  /** The sums of each row's leaves, as [row * outputs + output]. */
  int[] sums(Predictors x) {
    int[] sums = new int[x.rows * outputs];
    int[] values = new int[place(x.features.length)];
    int[] at = new int[trees];
    for (int row = 0; row < x.rows; row++) {
      for (int f = 0; f < x.features.length; f++) {
        values[place(f)] = x.features[f][row];
        values[place(f) + 1] = -x.features[f][row];
      }
      for (int tree = 0; tree < at.length; tree++) {
        at[tree] = tree;
      }
      for (int level = 0; level < depth; level++) {
        step(at, values);
      }
      for (int q = 0; q < outputs; q++) {
        sums[row * outputs + q] = sum(at, q);
      }
    }
    return sums;
  }

  private void step(int[] at, int[] values) {
    for (int tree = 0; tree < at.length; tree++) {
      int node = WIDTH * at[tree];
      int places = nodes[node + 2];
      at[tree] =
          nodes[node] + turns[nodes[node + 1] + values[places >>> 16] + values[places & 0xffff]];
    }
  }

  private int sum(int[] at, int output) {
    int sum = 0;
    for (int node : at) {
      sum += leaves[node * outputs + output];
    }
    return sum;
  }

  private void set(int node, int child, int offset, int first, int second) {
    nodes[WIDTH * node] = child;
    nodes[WIDTH * node + 1] = offset;
    nodes[WIDTH * node + 2] = Math.multiplyExact(first, 1 << 16) | second;
  }

  /** The row's values are a zero, and then each feature followed by its negative. */
  private static int place(int feature) {
    return 1 + 2 * feature;
  }
}
