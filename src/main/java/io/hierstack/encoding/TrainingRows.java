package io.hierstack.encoding;

import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.List;

/**
 * All that a term may learn from.
 *
 * @param unitColumns rows that agree in all of these stay in one fold; with none, each row is alone
 * @param scaleFree whether the rows are of series whose sizes must not matter
 */
public record TrainingRows(
    Table table,
    LogDensities densities,
    double[] rowWeights,
    List<String> unitColumns,
    boolean scaleFree) {}
