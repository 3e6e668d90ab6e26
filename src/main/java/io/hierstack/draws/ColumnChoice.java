package io.hierstack.draws;

import java.util.function.Predicate;

/** The columns that a caller wants from a file. */
sealed interface ColumnChoice {
  /** One variable's elements, or the whole of a plain table. */
  record Variable(String name) implements ColumnChoice {}

  /** The columns whose dotted names pass a test, in the file's order. */
  record Matching(Predicate<String> keep) implements ColumnChoice {}
}
