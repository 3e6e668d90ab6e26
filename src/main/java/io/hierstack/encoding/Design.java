package io.hierstack.encoding;

/** How coefficients become a term's value at each input. */
public sealed interface Design {
  /** Each input takes the one coefficient at its index, or is new to the term. */
  record Indexed(int[] index) implements Design {
    public static final int UNSEEN = -1;
  }

  /** Each input takes a weighted sum of the coefficients; columns are [coefficient][input]. */
  record Dense(double[][] columns) implements Design {}
}
