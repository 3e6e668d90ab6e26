package io.hierstack.model;

import java.util.Locale;

/** Which models get a logit of their own. */
public enum Coding {
  /** The paper's: the last model's logit is zero, so the weights depend on the models' order. */
  REFERENCE,
  /** Every model has a logit, so their order does not matter. */
  SYMMETRIC;

  /** The name on the command line and in JSON. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
