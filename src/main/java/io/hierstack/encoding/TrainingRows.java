package io.hierstack.encoding;

import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import java.util.List;

/**
 * All that a term may learn from.
 *
 * @param unitColumns rows that agree in all of these stay in one fold; with none, each row is alone
 */
public record TrainingRows(
    Table table, LogDensities densities, double[] rowWeights, List<String> unitColumns) {}
