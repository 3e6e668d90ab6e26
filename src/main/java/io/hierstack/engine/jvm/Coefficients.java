package io.hierstack.engine.jvm;

import io.hierstack.encoding.Component;
import io.hierstack.encoding.WeightModel;
import io.hierstack.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All that the likelihood depends on, or its derivatives with respect to that.
 *
 * @param intercepts as [logit]
 * @param byTerm as [term][logit][coefficient]
 * @param free both as one vector, in which a term whose logits share coefficients has them once
 * @param shared the elements of {@code byTerm} for such terms
 */
record Coefficients(double[] intercepts, double[][][] byTerm, Flat free, List<double[][]> shared) {
  static Coefficients zeros(WeightModel model) {
    return zerosBut(model, new double[model.logits()]);
  }

  /** The intercepts are not copied. */
  static Coefficients zerosBut(WeightModel model, double[] intercepts) {
    List<Component> terms = model.components();
    double[][][] byTerm =
        terms.stream()
            .map(term -> new double[model.logits()][term.basis().size()])
            .toArray(double[][][]::new);
    List<double[]> free = new ArrayList<>(List.of(intercepts));
    free.addAll(arrays(byTerm, terms));
    List<double[][]> shared =
        terms.stream().filter(Component::isShared).map(t -> byTerm[t.number() - 1]).toList();
    return new Coefficients(intercepts, byTerm, new Flat(free), shared);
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

  /** The first logit stands for all in a term whose coefficients are shared. */
  List<double[]> arrays(List<Component> terms) {
    return arrays(byTerm, terms);
  }

  private static List<double[]> arrays(double[][][] byTerm, List<Component> terms) {
    return terms.stream()
        .flatMap(
            t -> Arrays.stream(byTerm[t.number() - 1]).limit(t.isShared() ? 1 : Long.MAX_VALUE))
        .toList();
  }

  void setFree(double[] vector) {
    free.setFrom(vector);
    for (double[][] term : shared) {
      for (int k = 1; k < term.length; k++) {
        Vectors.copy(term[0], term[k]);
      }
    }
  }

  /** Of derivatives: gathers each shared term's in its first logit, and writes the free vector. */
  void poolInto(double[] vector) {
    for (double[][] term : shared) {
      for (int k = 1; k < term.length; k++) {
        Vectors.addScaled(term[0], 1, term[k]);
        Arrays.fill(term[k], 0);
      }
    }
    free.copyTo(vector, 0);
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
