package io.hierstack.trees;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/**
 * Trees compiled to arrays, in groups that fit in the processor's fastest cache. A group's trees
 * take each step together and with no branch, so that their reads overlap and no turn is guessed
 * wrongly, and a block of rows passes through one group before the next.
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

  private static final int TREES_IN_A_GROUP = 32;
  private static final int ROWS_IN_A_BLOCK = 256;

  /** A long holds this many outputs of 16 bits, which one addition sums without overflow. */
  private static final int PACKED = 4;

  /** The roots of a group are consecutive nodes, which its other levels follow. */
  private record Group(int firstRoot, int trees, int depth) {}

  private final List<Group> groups = new ArrayList<>();
  private final int outputs;
  private final int words;
  private final int[] nodes;
  private final byte[] turns;

  /** As [node * words + word]. Each output is raised by 128, so that none is negative. */
  private final long[] leaves;

  FlatForest(List<Tree> roots, int outputs) {
    List<Tree> all = new ArrayList<>();
    Queue<Integer> children = new ArrayDeque<>();
    for (int first = 0; first < roots.size(); first += TREES_IN_A_GROUP) {
      int start = all.size();
      int trees = Math.min(TREES_IN_A_GROUP, roots.size() - first);
      all.addAll(roots.subList(first, first + trees));
      int levels = 0;
      for (int from = start; from < all.size(); levels++) {
        for (int to = all.size(); from < to; from++) {
          if (all.get(from) instanceof Tree.Fork fork) {
            children.add(all.size());
            all.addAll(List.of(fork.left(), fork.right()));
          }
        }
      }
      groups.add(new Group(start, trees, levels - 1));
    }
    this.outputs = outputs;
    this.words = (outputs + PACKED - 1) / PACKED;
    this.nodes = new int[WIDTH * all.size()];
    this.leaves = new long[words * all.size()];
    Map<Long, Integer> offsets = new HashMap<>();
    for (int n = 0; n < all.size(); n++) {
      if (all.get(n) instanceof Tree.Leaf leaf) {
        set(n, n, 0, 0, 0);
        for (int q = 0; q < outputs; q++) {
          leaves[n * words + q / PACKED] |= (leaf.values()[q] + 128L) << (16 * (q % PACKED));
        }
      } else if (all.get(n) instanceof Tree.Fork fork) {
        int child = children.remove();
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
    for (int from = 0; from < x.rows; from += ROWS_IN_A_BLOCK) {
      addBlock(x, from, sums);
    }
    return sums;
  }

  private void addBlock(Predictors x, int from, int[] sums) {
    int[][] values = new int[Math.min(ROWS_IN_A_BLOCK, x.rows - from)][place(x.features.length)];
    for (int i = 0; i < values.length; i++) {
      for (int f = 0; f < x.features.length; f++) {
        values[i][place(f)] = x.features[f][from + i];
        values[i][place(f) + 1] = -x.features[f][from + i];
      }
    }
    int[] at = new int[TREES_IN_A_GROUP];
    for (Group group : groups) {
      for (int i = 0; i < values.length; i++) {
        descend(group, values[i], at);
        addLeaves(at, group.trees, sums, (from + i) * outputs);
      }
    }
  }

  private void descend(Group group, int[] values, int[] at) {
    for (int tree = 0; tree < group.trees; tree++) {
      at[tree] = group.firstRoot + tree;
    }
    for (int level = 0; level < group.depth; level++) {
      for (int tree = 0; tree < group.trees; tree++) {
        int node = WIDTH * at[tree];
        int places = nodes[node + 2];
        at[tree] =
            nodes[node] + turns[nodes[node + 1] + values[places >>> 16] + values[places & 0xffff]];
      }
    }
  }

  private void addLeaves(int[] at, int trees, int[] sums, int start) {
    for (int word = 0; word < words; word++) {
      long packed = 0;
      for (int tree = 0; tree < trees; tree++) {
        packed += leaves[at[tree] * words + word];
      }
      for (int q = word * PACKED; q < Math.min(outputs, (word + 1) * PACKED); q++) {
        sums[start + q] += (char) packed - 128 * trees;
        packed >>>= 16;
      }
    }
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
