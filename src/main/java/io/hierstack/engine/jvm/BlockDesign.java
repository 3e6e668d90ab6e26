package io.hierstack.engine.jvm;

import io.hierstack.encoding.Design;

/** One term's design within a block of rows: a matrix X, known by its products. */
sealed interface BlockDesign permits Runs, Columns, LogitColumns {
  /** {@code logits += X coefficients}. */
  void addTo(int logit, double[] logits, double[] coefficients);

  /** {@code gradient[k] += X' slopes[k]}, for each logit k that the gradient has. */
  void addGradient(double[][] slopes, double[][] gradient);

  /** No element of {@code X coefficients} has a greater magnitude. */
  double bound(double[] coefficients);

  static BlockDesign of(Design design) {
    return design.match(
        indexed -> Runs.of(indexed.index()),
        dense -> new Columns(dense.columns()),
        shared -> new LogitColumns(shared.columns()));
  }
}
