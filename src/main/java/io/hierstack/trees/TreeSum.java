package io.hierstack.trees;

import io.hierstack.internal.math.Stats;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The trees of one fold.
 *
 * @param centres each model's mean logit in training. It is removed: the intercepts are sampled.
 */
record TreeSum(List<Tree> trees, double[] centres) {
  static TreeSum centred(List<Tree> trees, Predictors x) {
    double[][] logits = new double[x.models][x.rows];
    new TreeSum(trees, new double[x.models]).addTo(logits, x, IntStream.range(0, x.rows).toArray());
    return new TreeSum(trees, Arrays.stream(logits).mapToDouble(Stats::mean).toArray());
  }

  /** Adds these rows' logits to {@code total[model][row]}. */
  void addTo(double[][] total, Predictors x, int[] rows) {
    int[] sums = new int[x.rows * x.outputs()];
    RowSet set = new RowSet(x, rows);
    for (Tree tree : trees) {
      tree.addTo(sums, set, 0, rows.length);
    }
    double[] logits = new double[x.models];
    for (int row : rows) {
      Tree.logits(sums, x, row, logits);
      for (int k = 0; k < logits.length; k++) {
        total[k][row] += logits[k] - centres[k];
      }
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(centres.length);
    for (double centre : centres) {
      out.writeDouble(centre);
    }
    out.writeInt(trees.size());
    for (Tree tree : trees) {
      tree.write(out);
    }
  }

  static TreeSum read(DataInput in, int outputs) throws IOException {
    double[] centres = new double[in.readInt()];
    for (int k = 0; k < centres.length; k++) {
      centres[k] = in.readDouble();
    }
    List<Tree> trees = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      trees.add(Tree.read(in, outputs));
    }
    return new TreeSum(List.copyOf(trees), centres);
  }
}
