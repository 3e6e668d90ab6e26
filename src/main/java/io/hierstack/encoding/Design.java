package io.hierstack.encoding;

import java.util.function.Function;

/** How coefficients become a term's value at each input. */
public sealed interface Design {
  /**
   * Applies the function for this design's class. A new class adds a parameter for every caller.
   */
  default <R> R match(
      Function<Indexed, R> indexed, Function<Dense, R> dense, Function<Shared, R> shared) {
    if (this instanceof Indexed design) {
      return indexed.apply(design);
    }
    return this instanceof Dense design ? dense.apply(design) : shared.apply((Shared) this);
  }

  /** Each input takes the one coefficient at its index, or is new to the term. */
  record Indexed(int[] index) implements Design {
    public static final int UNSEEN = -1;
  }

  /** Each input takes a weighted sum of the coefficients; columns are [coefficient][input]. */
  record Dense(double[][] columns) implements Design {}

  /**
   * All logits share the coefficients, and each has its own columns: [coefficient][logit][input].
   */
  record Shared(double[][][] columns) implements Design {}
}
