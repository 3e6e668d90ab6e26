package io.hierstack.model;

import java.util.List;
import java.util.Map;

/**
 * A node of a formula's syntax tree: a word, with the arguments that follow it in parentheses.
 *
 * @param position where the word starts in the formula
 * @param quoted whether the word stood in backticks or quotes
 * @param called whether parentheses followed it
 * @param crossed whether a colon stood between some of the arguments
 * @param options the named arguments, keyed by their names' nodes
 */
record Call(
    String word,
    int position,
    boolean quoted,
    boolean called,
    boolean crossed,
    List<Call> arguments,
    Map<Call, Call> options) {

  static Call word(String word, int position, boolean quoted) {
    return new Call(word, position, quoted, false, false, List.of(), Map.of());
  }

  boolean is(String keyword) {
    return !called && word.equals(keyword);
  }
}
