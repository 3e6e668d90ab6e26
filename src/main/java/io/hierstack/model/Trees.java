package io.hierstack.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Boosted trees on numbers, dates and levels: {@code trees(x, region, own(mean_*))}. Their
 * out-of-fold logits enter the model under one learned slope, so useless trees shrink away.
 */
public final class Trees implements Term {
  private final List<String> common;
  private final List<String> patterns;
  private final List<String> models;

  Trees(List<String> common, List<String> patterns, List<String> models) {
    Syntax.distinct("trees", Stream.concat(common.stream(), patterns.stream()).toList());
    patterns.forEach(Own::requirePattern);
    this.common = List.copyOf(common);
    this.patterns = List.copyOf(patterns);
    this.models = List.copyOf(models);
  }

  /** The columns that describe the row, and not one model. */
  public List<String> commonColumns() {
    return common;
  }

  /** The columns that each model has one of, with a star for its name. */
  public List<String> patterns() {
    return patterns;
  }

  /** The models' own columns are among them once the formula knows the models. */
  @Override
  public List<String> columns() {
    return Stream.concat(common.stream(), Own.columns(patterns, models).stream())
        .distinct()
        .toList();
  }

  @Override
  public Kind kind() {
    return Kind.TREES;
  }

  @Override
  public String toString() {
    List<String> arguments = new ArrayList<>(common.stream().map(Syntax::name).toList());
    if (!patterns.isEmpty()) {
      arguments.add(Syntax.call("own", patterns.stream().map(Syntax::name).toList(), List.of()));
    }
    return Syntax.call("trees", arguments, List.of());
  }

  Trees forModels(List<String> names) {
    return new Trees(common, patterns, names);
  }
}
