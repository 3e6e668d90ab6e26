package io.hierstack.model;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The options {@code prior=}, {@code scale=}, {@code group=} and {@code missing=} of a term. */
record CoefficientPrior(
    Prior prior,
    OptionalDouble scale,
    boolean autoScale,
    @Nullable String group,
    boolean allowsMissing) {
  static final CoefficientPrior DEFAULT =
      new CoefficientPrior(Prior.hierarchical(), OptionalDouble.empty(), false, null, false);

  List<String> written() {
    List<String> options = new ArrayList<>();
    if (!prior.equals(DEFAULT.prior)) {
      options.add("prior=" + prior);
    }
    scale.ifPresent(value -> options.add("scale=" + Syntax.number(value)));
    if (autoScale) {
      options.add("scale=auto");
    }
    if (group != null) {
      options.add("group=" + Syntax.quote(group, "\""));
    }
    if (allowsMissing) {
      options.add("missing=allow");
    }
    return options;
  }
}
