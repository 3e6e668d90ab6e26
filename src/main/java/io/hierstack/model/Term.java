package io.hierstack.model;

import java.util.List;

/** One summand of the weights' logits. {@link Terms} makes them; all are immutable. */
public sealed interface Term permits Intercept, ScaledTerm, Gp {
  /** The table columns that the term reads. */
  List<String> columns();

  /** The term as a formula writes it. */
  @Override
  String toString();
}
