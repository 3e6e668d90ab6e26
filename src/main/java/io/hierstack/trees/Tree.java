package io.hierstack.trees;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A tree with a value for every output in each leaf. Values are bytes, which keeps fits small. */
sealed interface Tree {
  /** What one unit of a leaf adds to a logit. */
  double UNIT = 1.0 / 256;

  /** Adds the leaves of a range of rows to {@code sums[row * outputs + output]}. */
  void addTo(int[] sums, RowSet set, int from, int to);

  void write(DataOutput out) throws IOException;

  static Tree read(DataInput in, int outputs) throws IOException {
    int kind = in.readByte();
    if (kind != Cut.LEAF) {
      return new Fork(Cut.read(kind, in), read(in, outputs), read(in, outputs));
    }
    byte[] values = new byte[outputs];
    in.readFully(values);
    return new Leaf(values);
  }

  /** Gives a row's logits from the sums of its leaves. */
  static void logits(int[] sums, Predictors x, int row, double[] logits) {
    int at = row * x.outputs();
    for (int k = 0; k < x.models; k++) {
      logits[k] = UNIT * sums[at + k];
    }
    for (int j = 0; j < x.own.length; j++) {
      double slope = UNIT * sums[at + x.models + j];
      for (int k = 0; k < x.models; k++) {
        logits[k] += slope * x.own[j][row * x.models + k];
      }
    }
  }

  record Leaf(byte[] values) implements Tree {
    @Override
    public void addTo(int[] sums, RowSet set, int from, int to) {
      for (int j = from; j < to; j++) {
        int at = set.rows[j] * values.length;
        for (int q = 0; q < values.length; q++) {
          sums[at + q] += values[q];
        }
      }
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte(Cut.LEAF);
      out.write(values);
    }
  }

  record Fork(Cut split, Tree left, Tree right) implements Tree {
    @Override
    public void addTo(int[] sums, RowSet set, int from, int to) {
      int middle = set.partition(split, from, to);
      if (middle > from) {
        left.addTo(sums, set, from, middle);
      }
      if (middle < to) {
        right.addTo(sums, set, middle, to);
      }
    }

    @Override
    public void write(DataOutput out) throws IOException {
      split.write(out);
      left.write(out);
      right.write(out);
    }
  }
}
