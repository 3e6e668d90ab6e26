package io.hierstack.encoding;

import java.util.function.Function;

/** How coefficients become a term's value at each input. */
public sealed interface Design {
  /**
   * Applies the function for this design's class. A new class adds a parameter for every caller.
   */
  <R> R match(Function<Indexed, R> indexed, Function<Dense, R> dense);

  /** Each input takes the one coefficient at its index, or is new to the term. */
  record Indexed(int[] index) implements Design {
    public static final int UNSEEN = -1;

    @Override
    public <R> R match(Function<Indexed, R> indexed, Function<Dense, R> dense) {
      return indexed.apply(this);
    }
  }

  /** Each input takes a weighted sum of the coefficients; columns are [coefficient][input]. */
  record Dense(double[][] columns) implements Design {
    @Override
    public <R> R match(Function<Indexed, R> indexed, Function<Dense, R> dense) {
      return dense.apply(this);
    }
  }
}
