package io.hierstack.model;

import java.util.List;

/** One summand of the weights' logits. {@link Terms} makes them; all are immutable. */
public sealed interface Term permits Intercept, ScaledTerm, Gp, Own, Trees, Auto {
  /** One constant for each class of term. Later releases may add more. */
  enum Kind {
    INTERCEPT,
    CELLS,
    FEATURES,
    GP,
    OWN,
    TREES,
    AUTO
  }

  /** The table columns that the term reads. */
  List<String> columns();

  /** The term as a formula writes it. */
  @Override
  String toString();

  /** Which class this is. A switch on it that forgets a kind does not compile. */
  Kind kind();

  /** The continuous inputs that the term reads. */
  default List<Input> inputs() {
    return List.of();
  }

  /** Whether the term takes this input as its rank among the training rows. */
  default boolean isRanked(Input input) {
    return false;
  }
}
