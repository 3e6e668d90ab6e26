package io.hierstack.encoding;

import io.hierstack.model.LogDensities;
import io.hierstack.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * All that a term may learn from.
 *
 * @param group the column whose levels trees keep whole in their folds
 */
public record TrainingRows(
    Table table, LogDensities densities, double[] rowWeights, @Nullable String group) {}
