package io.hierstack.draws;

/**
 * One parsed line of a file.
 *
 * @param fingerprint a hash of the wanted values
 * @param chain the chain's label; empty if the file has no such column
 * @param iteration the place in its chain; NaN if the file does not say
 * @param stepSize NaN if the file does not say
 */
record DrawRow(
    long line,
    RowStore.Stored values,
    long fingerprint,
    String chain,
    double iteration,
    double stepSize) {}
