package io.hierstack.model;

import java.util.List;

/**
 * Leaves the terms to hierstack: {@code auto}, or {@code auto(x, ...)} to name the inputs. A fit's
 * own formula has the chosen terms in its place.
 */
public final class Auto implements Term {
  private final List<String> columns;

  Auto(List<String> columns) {
    this.columns = columns.isEmpty() ? List.of() : Syntax.distinct("auto", columns);
  }

  /** Empty if the inputs are to be chosen too. */
  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public Kind kind() {
    return Kind.AUTO;
  }

  @Override
  public String toString() {
    return columns.isEmpty()
        ? "auto"
        : Syntax.call("auto", columns.stream().map(Syntax::name).toList(), List.of());
  }
}
