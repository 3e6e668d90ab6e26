package io.hierstack.model;

import io.hierstack.internal.strings.Text;

/** What to do with a row in which some model has no prediction. */
public enum MissingModels {
  /** Stop at the first such row. The default. */
  REFUSE,
  /** Share each row's weight among the models that it has: the softmax runs over those alone. */
  RENORMALISE,
  /** Leave such rows out. */
  DROP;

  /** The name on the command line and in JSON. */
  @Override
  public String toString() {
    return Text.label(this);
  }
}
