package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.WeightModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All that the likelihood depends on, or its derivatives with respect to that.
 *
 * @param intercepts as [logit]
 * @param byTerm as [term][logit][coefficient]
 */
record Coefficients(double[] intercepts, double[][][] byTerm) {
  static Coefficients zeros(WeightModel model) {
    return new Coefficients(
        new double[model.logits()],
        model.components().stream()
            .map(term -> new double[model.logits()][term.basis().size()])
            .toArray(double[][][]::new));
  }

  /** The names in Stan CSV of some terms' coefficients, in the order of {@link #arrays}. */
  static List<String> names(List<Component> terms, int logits) {
    List<String> names = new ArrayList<>();
    for (Component term : terms) {
      names.addAll(
          term.isShared()
              ? Parameter.vectorNames(term.name("coef"), term.basis().size())
              : Parameter.matrixNames(term.name("coef"), term.basis().size(), logits));
    }
    return names;
  }

  List<double[]> termArrays() {
    return Arrays.stream(byTerm).flatMap(Arrays::stream).toList();
  }

  /** The first logit stands for all in a term whose coefficients are shared. */
  List<double[]> arrays(List<Component> terms) {
    return terms.stream()
        .flatMap(
            t -> Arrays.stream(byTerm[t.number() - 1]).limit(t.isShared() ? 1 : intercepts.length))
        .toList();
  }

  void clear() {
    Arrays.fill(intercepts, 0);
    for (double[][] term : byTerm) {
      for (double[] logit : term) {
        Arrays.fill(logit, 0);
      }
    }
  }
}
