package io.hierstack.folds;

import io.hierstack.common.InputException;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ListSampler;

/** Deals rows into folds of nearly equal size, at random, keeping groups together. */
public final class Folds {
  /** Sets this random stream apart from the sampler's, which has the same seed. */
  private static final long STREAM = 0xF01D;

  private Folds() {}

  /**
   * The fold of each row.
   *
   * @param groups a label for each row; rows with equal labels share a fold
   * @param unit what a group is called in messages
   */
  public static int[] assign(List<?> groups, String unit, int folds, long seed) {
    Map<Object, List<Integer>> members = new LinkedHashMap<>();
    for (int row = 0; row < groups.size(); row++) {
      members.computeIfAbsent(groups.get(row), group -> new ArrayList<>()).add(row);
    }
    if (folds < 2 || folds > members.size()) {
      throw new InputException(
          Text.format(
              "Cannot make %s from %s: --folds must be at least 2, and no more than the %ss.",
              Text.count(folds, "fold"), Text.count(members.size(), unit), unit));
    }
    List<List<Integer>> order = new ArrayList<>(members.values());
    ListSampler.shuffle(Seeds.stream(seed, STREAM), order);
    // Large groups go first, so that the small ones can even out the folds.
    order.sort(Comparator.comparingInt(group -> -group.size()));

    int[] sizes = new int[folds];
    PriorityQueue<Integer> smallest =
        new PriorityQueue<>(Comparator.<Integer>comparingInt(f -> sizes[f]).thenComparing(f -> f));
    IntStream.range(0, folds).forEach(smallest::add);
    int[] assigned = new int[groups.size()];
    for (List<Integer> group : order) {
      int fold = smallest.remove();
      group.forEach(row -> assigned[row] = fold);
      sizes[fold] += group.size();
      smallest.add(fold);
    }
    return assigned;
  }
}
