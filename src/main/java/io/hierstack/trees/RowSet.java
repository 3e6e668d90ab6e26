package io.hierstack.trees;

/** Rows that a tree sorts in place, so that each node has a range of them. */
final class RowSet {
  final Predictors x;
  final int[] rows;
  final byte[] left;

  RowSet(Predictors x, int[] rows) {
    this.x = x;
    this.rows = rows.clone();
    this.left = new byte[rows.length];
  }

  /** Moves the rows that go left to the front of a range, and returns where the others start. */
  int partition(Cut split, int from, int to) {
    split.mark(x, rows, from, to, left);
    int next = from;
    // Swapping every row is faster than a branch that cannot be predicted.
    for (int j = from; j < to; j++) {
      int row = rows[j];
      rows[j] = rows[next];
      rows[next] = row;
      next += left[j];
    }
    return next;
  }
}
