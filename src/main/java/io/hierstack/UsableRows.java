package io.hierstack;

import io.hierstack.common.Warning;
import java.util.List;

/**
 * The new rows that a fit can blend when some models are missing, and their mean weights.
 *
 * @param rows the rows that were kept, counted from 0
 * @param weights one row of weights for each of them
 * @param warnings about rows that were dropped or renormalised, and rows unlike those of training
 */
public record UsableRows(int[] rows, Weights weights, List<Warning> warnings) {}
