package io.hierstack.folds;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which rows train the weights and which rows score them. These are rules, not lists, because a
 * long backtest's lists would outgrow its table.
 *
 * @param name for messages, such as "fold 3"
 */
public record Split(String name, IntPredicate trains, IntPredicate scores) {
  public int[] trainingRows(int rowCount) {
    return IntStream.range(0, rowCount).filter(trains).toArray();
  }

  public int[] scoredRows(int rowCount) {
    return IntStream.range(0, rowCount).filter(scores).toArray();
  }
}
