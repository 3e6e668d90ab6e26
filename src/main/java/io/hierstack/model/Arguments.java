package io.hierstack.model;

import io.hierstack.common.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A term's continuous inputs, and which of them are taken as ranks. */
record Arguments(List<Input> inputs, Set<Input> ranked) {
  static Arguments of(String function, List<Input> inputs) {
    return new Arguments(Syntax.distinct(function, inputs), Set.of());
  }

  /** With these columns ranked too, or all if none is named. */
  Arguments ranking(String... columns) {
    Set<Input> more = new HashSet<>(ranked);
    for (Input input : columns.length == 0 ? inputs : inputsOf(columns)) {
      if (!inputs.contains(input) || input.logged()) {
        throw new InputException(input + " cannot be ranked: name a plain input of this term.");
      }
      more.add(input);
    }
    return new Arguments(inputs, Set.copyOf(more));
  }

  List<String> columns() {
    return inputs.stream().map(Input::column).distinct().toList();
  }

  List<String> written() {
    return inputs.stream()
        .map(input -> ranked.contains(input) ? "rank(" + input + ")" : input.toString())
        .toList();
  }

  static List<Input> inputsOf(String... columns) {
    return List.of(columns).stream().map(Input::of).toList();
  }
}
