package io.hierstack.draws;

import java.util.function.Function;
import java.util.function.Predicate;

/** The columns that a caller wants from a file. */
sealed interface ColumnChoice permits Wanted, ColumnChoice.Matching {
  /** Calls the function for this kind of choice. */
  <T> T match(Function<Wanted, T> variable, Function<Matching, T> matching);

  /** The columns whose dotted names pass a test, in the file's order. */
  record Matching(Predicate<String> keep) implements ColumnChoice {
    @Override
    public <T> T match(Function<Wanted, T> variable, Function<Matching, T> matching) {
      return matching.apply(this);
    }
  }
}
