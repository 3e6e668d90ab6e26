package io.hierstack.table;

import io.hierstack.table.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * How a file writes its values.
 *
 * @param decimalMark a point, a comma, or {@link #UNKNOWN_MARK}
 * @param markIsFixed whether it binds every column, even one that plainly uses the other mark
 */
record Notation(char decimalMark, boolean markIsFixed, @Nullable DateOrder dateOrder) {
  static final char UNKNOWN_MARK = '\uffff';
  static final Notation STANDARD = new Notation('.', true, null);
}
