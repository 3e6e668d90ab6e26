package io.hierstack.engine.jvm;

import io.hierstack.encoding.Design;
import io.hierstack.encoding.Inputs;
import io.hierstack.encoding.Problem;
import io.hierstack.engine.jvm.LaneLayout.Role;
import io.hierstack.internal.threads.Lazy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * A few runs of rows in single precision. Each run is padded to whole vectors with copies of its
 * last row, which have no weight. Blocks are immutable, and all chains share them.
 */
final class LaneBlock {
  /** A column's coefficient. */
  record Slot(int term, int coefficient) {}

  /** Smaller densities cannot count in a score that the loops accept, and could be subnormal. */
  private static final double NEGLIGIBLE_DENSITY = 0x1p-64;

  private static final float[] ZEROS = new float[RowBlock.MOST_ROWS];
  private static final float[] ONES = new float[RowBlock.MOST_ROWS];

  static {
    Arrays.fill(ONES, 1);
  }

  /** Where each run starts, and last where the final one ends. */
  final int[] starts;

  /** As [term][row], and empty for a term that is columns. */
  final int[][] indices;

  /** As [logit][column][row], with columns of zeros up to a multiple of four. */
  final float[][][] columns;

  /** What each column before those multiplies. This is the same in every block. */
  final List<Slot> slots = new ArrayList<>();

  /** As [model][row], scaled so that each row's largest is one. */
  final float[][] densities;

  /** As [model][row]: one, or zero where the model is missing. */
  final float[][] present;

  final float[] rowWeights;

  /** The same rows in double precision, for coefficients that floats cannot cope with. */
  final Supplier<RowBlock> precise;

  LaneBlock(Problem problem, Role[] roles, List<int[]> runs, int lanes) {
    starts = new int[runs.size() + 1];
    for (int r = 0; r < runs.size(); r++) {
      starts[r + 1] = starts[r] + (runs.get(r).length + lanes - 1) / lanes * lanes;
    }
    int[] rows = new int[length()];
    rowWeights = new float[length()];
    for (int r = 0; r < runs.size(); r++) {
      int[] run = runs.get(r);
      Arrays.fill(rows, starts[r], starts[r + 1], run[run.length - 1]);
      for (int i = 0; i < run.length; i++) {
        rows[starts[r] + i] = run[i];
        rowWeights[starts[r] + i] = (float) problem.rowWeights()[run[i]];
      }
    }
    Inputs inputs = problem.inputs().select(rows);
    double[][] absent = inputs.absent();
    double[][] p = RowBlock.densities(problem.densities(), rows);
    present = new float[p.length][];
    Arrays.setAll(present, k -> inputs.hasGaps() ? column(i -> 1 - absent[k][i]) : ONES);
    densities = new float[p.length][];
    Arrays.setAll(
        densities, k -> column(i -> p[k][i] > NEGLIGIBLE_DENSITY ? p[k][i] * present[k][i] : 0));
    indices = new int[roles.length][0];
    columns = columns(problem, roles, problem.model().designs(inputs));
    precise =
        new Lazy<>(
            () -> RowBlock.of(problem, runs.stream().flatMapToInt(Arrays::stream).toArray()));
  }

  int length() {
    return starts[starts.length - 1];
  }

  /** Also notes the slots, and the indices of the other terms. */
  private float[][][] columns(Problem problem, Role[] roles, List<Design> designs) {
    List<float[][]> byColumn = new ArrayList<>();
    for (int t = 0; t < roles.length; t++) {
      if (roles[t] != Role.COLUMNS) {
        indices[t] = ((Design.Indexed) designs.get(t)).index();
        continue;
      }
      for (int m = 0; m < problem.model().components().get(t).basis().size(); m++) {
        slots.add(new Slot(t, m));
        byColumn.add(byLogit(designs.get(t), m, problem.model().logits()));
      }
    }
    float[][][] byLogit = new float[problem.model().logits()][(slots.size() + 3) / 4 * 4][];
    for (int k = 0; k < byLogit.length; k++) {
      for (int c = 0; c < byLogit[k].length; c++) {
        byLogit[k][c] = c < slots.size() ? byColumn.get(c)[k] : ZEROS;
      }
    }
    return byLogit;
  }

  /** One coefficient's column in each logit. */
  private float[][] byLogit(Design design, int m, int logits) {
    return design.match(
        indexed -> repeated(column(i -> indexed.index()[i] == m ? 1 : 0), logits),
        dense -> repeated(column(i -> dense.columns()[m][i]), logits),
        shared ->
            Arrays.stream(shared.columns()[m])
                .map(own -> column(i -> own[i]))
                .toArray(float[][]::new));
  }

  private static float[][] repeated(float[] column, int times) {
    float[][] repeated = new float[times][];
    Arrays.fill(repeated, column);
    return repeated;
  }

  private float[] column(IntToDoubleFunction value) {
    float[] column = new float[length()];
    for (int i = 0; i < column.length; i++) {
      column[i] = (float) value.applyAsDouble(i);
    }
    return column;
  }
}
