package io.hierstack.engine.jvm;

import io.hierstack.encoding.Grouping;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.model.LogDensities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some training rows, laid out for the likelihood: few enough to stay in cache, sorted by cell, and
 * with contiguous columns. Blocks are immutable, and all chains share them.
 *
 * @param design the terms at the block's inputs, each of which takes one softmax
 * @param sharedInputs which rows have each input, or null if every row is an input of its own
 * @param densities as [model][row], scaled so that each row's largest is one
 * @param present as [model][row], 0 where a model is missing and else 1; empty if none ever is
 * @param rowWeights each row's weight
 * @param weighted whether any of them is other than one
 */
record RowBlock(
    BlockLogits design,
    @Nullable Runs sharedInputs,
    double[][] densities,
    double[][] present,
    double[] rowWeights,
    boolean weighted) {

  static final int MOST_ROWS = 512;

  int rows() {
    return rowWeights.length;
  }

  static List<RowBlock> of(Problem problem) {
    if (problem.priorOnly()) {
      return List.of();
    }
    int[] order = sortedRows(problem, problem.inputs().distinct());
    List<RowBlock> blocks = new ArrayList<>();
    for (int from = 0; from < order.length; from += MOST_ROWS) {
      int to = Math.min(order.length, from + MOST_ROWS);
      blocks.add(of(problem, Arrays.copyOfRange(order, from, to)));
    }
    return List.copyOf(blocks);
  }

  static RowBlock of(Problem problem, int[] rows) {
    Inputs inputs = problem.inputs().select(rows);
    Grouping distinct = inputs.distinct();
    Runs runs = Runs.of(distinct.groupOfRow());
    // Sharing costs a pass to spread and one to gather, which pays only if it saves enough.
    boolean share = 2 * runs.count() <= rows.length;
    if (share) {
      inputs = inputs.select(Arrays.copyOf(runs.starts(), runs.count()));
    }
    double[] weights = IntStream.of(rows).mapToDouble(row -> problem.rowWeights()[row]).toArray();
    return new RowBlock(
        new BlockLogits(problem.model().designs(inputs), inputs.count()),
        share ? runs.renumbered() : null,
        densities(problem.densities(), rows),
        Arrays.stream(Inputs.select(problem.inputs().absent(), rows))
            .map(model -> Arrays.stream(model).map(absent -> 1 - absent).toArray())
            .toArray(double[][]::new),
        weights,
        Arrays.stream(weights).anyMatch(weight -> weight != 1));
  }

  /** As [model][row], scaled so that each row's largest is one. */
  static double[][] densities(LogDensities lpd, int[] rows) {
    double[][] densities = new double[lpd.models().size()][rows.length];
    for (int i = 0; i < rows.length; i++) {
      double best = lpd.best(rows[i]);
      for (int k = 0; k < densities.length; k++) {
        densities[k][i] = Math.exp(lpd.get(rows[i], k) - best);
      }
    }
    return densities;
  }

  /** The rows that count, by cell and then by input, so that both come in long runs. */
  private static int[] sortedRows(Problem problem, Grouping distinct) {
    Comparator<Integer> order = Comparator.comparingInt(row -> distinct.groupOfRow()[row]);
    for (int t = problem.model().components().size() - 1; t >= 0; t--) {
      if (problem.model().components().get(t).cells().isPresent()) {
        double[] cells = problem.inputs().byTerm().get(t)[0];
        order = Comparator.<Integer>comparingDouble(row -> cells[row]).thenComparing(order);
      }
    }
    return IntStream.range(0, problem.inputs().count())
        .filter(row -> problem.rowWeights()[row] > 0)
        .boxed()
        .sorted(order)
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
