package io.hierstack.draws;

/** Where the values of a {@link VariableDraws} are kept. */
@FunctionalInterface
interface DrawSource {
  /** A block of this many columns stays in the processor's cache while it is worked on. */
  int CACHED_WIDTH = 32;

  int TILE_HEIGHT = 32;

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

  /** A source whose column i is column {@code order[i]} of this one. Closing either closes both. */
  default DrawSource reordered(int[] order) {
    return (first, count, into) -> {
      for (int i = 0; i < count; i++) {
        copy(order[first + i], 1, new double[][] {into[i]});
      }
    };
  }

  /**
   * Sets {@code into[i][offset + r] = rows[r][first + i]}, for i below count and r below height.
   */
  static void transpose(
      double[][] rows, int height, int first, int count, double[][] into, int offset) {
    for (int top = 0; top < height; top += TILE_HEIGHT) {
      int bottom = Math.min(top + TILE_HEIGHT, height);
      // Going down the rows lets their cache misses overlap.
      for (int i = 0; i < count; i++) {
        double[] column = into[i];
        for (int r = top; r < bottom; r++) {
          column[offset + r] = rows[r][first + i];
        }
      }
    }
  }
}
