package io.hierstack.draws;

/**
 * One draw of a file.
 *
 * @param line its line, row or place in its chain, counted from 1
 * @param fingerprint the sum of {@link #hash} over the wanted values
 * @param chain the chain's label; empty if the file has no such column
 * @param iteration the place in its chain; NaN if the file does not say
 * @param stepSize NaN if the file does not say
 * @param warmup whether a column marks it as warm-up
 */
record DrawRow(
    long line,
    RowStore.Stored values,
    long fingerprint,
    String chain,
    double iteration,
    double stepSize,
    boolean warmup) {

  /** Hashes add up, so that a row's values may arrive in any order. */
  static long hash(int place, double value) {
    long mixed = (Double.doubleToLongBits(value) + place) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }
}
