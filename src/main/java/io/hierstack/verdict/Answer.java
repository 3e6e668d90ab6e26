package io.hierstack.verdict;

import java.util.Locale;

/** Did it help? */
public enum Answer {
  /** It is clearly better. */
  YES,
  /** It is clearly worse. */
  NO,
  /** The figures are sound, and do not tell the two apart. */
  UNCLEAR,
  /** The figures cannot be trusted to say. */
  WITHHELD;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
