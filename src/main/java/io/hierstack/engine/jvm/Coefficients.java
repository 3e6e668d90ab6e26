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

  /** The names in Stan CSV of the terms' coefficients, in the order of {@link #termArrays}. */
  static List<String> termNames(WeightModel model) {
    List<String> names = new ArrayList<>();
    for (Component term : model.components()) {
      names.addAll(Parameter.matrixNames(term.name("coef"), term.basis().size(), model.logits()));
    }
    return names;
  }

  List<double[]> termArrays() {
    return Arrays.stream(byTerm).flatMap(Arrays::stream).toList();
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
