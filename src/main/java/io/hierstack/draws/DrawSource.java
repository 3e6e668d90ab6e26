package io.hierstack.draws;

/** Where the values of a {@link VariableDraws} are kept. */
@FunctionalInterface
interface DrawSource {
  /** A block of this many columns stays in the processor's cache while it is worked on. */
  int CACHED_WIDTH = 16;

  /** Sets {@code into[i][draw]} to that draw of column {@code first + i}, for i below count. */
  void copy(int first, int count, double[][] into);

  /** How many columns it is best to copy at once. */
  default int bestWidth() {
    return CACHED_WIDTH;
  }

  /** Where a draw came from, for messages. */
  default String locate(int draw) {
    return "Draw " + (draw + 1);
  }

  default void close() {}

  /** Deals a stretch of one draw's values out to their columns. */
  static void scatter(double[] row, int first, int count, double[][] into, int draw) {
    for (int i = 0; i < count; i++) {
      into[i][draw] = row[first + i];
    }
  }
}
